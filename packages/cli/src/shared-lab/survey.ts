import type { Reservation, StateStore } from '@cellrig/core';
import { occupancyOf, openStore, type Lab, type Occupancy } from '@cellrig/core/internal';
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

export async function survey(lab: Lab, store: StateStore): Promise<Survey> {
  const reservations = await store.list();
  return { reservations, resources: occupancyOf(lab, reservations) };
}
