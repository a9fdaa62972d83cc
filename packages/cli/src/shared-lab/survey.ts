import type { Reservation, StateStore } from '@cellrig/core';
import { occupancy, openStore, toData, type Lab, type Occupancy } from '@cellrig/core/internal';
import { openLab, type LabFlags } from '../lab.js';
import { consoleLogger } from '../output.js';

export interface Survey {
  readonly reservations: readonly Reservation[];
  readonly resources: readonly Occupancy[];
}

export async function withStore(flags: LabFlags, use: (lab: Lab, store: StateStore) => Promise<void>): Promise<void> {
  const log = consoleLogger();
  const lab = await openLab(flags, log);
  const store = await openStore(lab, log);
  try {
    await use(lab, store);
  } finally {
    await store.close();
  }
}

/** Includes the entries that no plugin here can drive, since another installation or osmo-gsm-tester may hold them. */
export async function survey({ pool, registry }: Lab, store: StateStore): Promise<Survey> {
  const names = new Set([...pool.entries.keys(), ...pool.aside.map(({ className }) => className)]);
  const classes = [...names].map((name) => {
    const all = [...(pool.entries.get(name) ?? []), ...pool.aside.filter(({ className }) => className === name)];
    const identityKeys = registry.kind(name)?.resourceClass?.identity ?? [];
    return [name, { entries: all.map(({ tree }) => ({ data: toData(tree) })), identityKeys }] as const;
  });
  const reservations = await store.list();
  return { reservations, resources: occupancy(new Map(classes), reservations) };
}

/** `bts sysmoBTS 1002, modem ec20_1` */
export function describeHoldings({ holds }: Reservation): string {
  return holds.map((held) => `${held.class} ${held.label}`).join(', ');
}
