import type { LabSurvey } from '../interfaces/lab-view.js';
import type { Lab } from '../lab/lab.js';
import { occupancy, type Occupancy } from '../state/occupancy.js';
import { queueOf } from '../state/queue.js';
import { describeOwner, needsOf, type Reservation } from '../state/reservation.js';
import { isOffline } from '../state/trouble.js';
import { toData } from '../tree/tree.js';

/** Includes the entries that no plugin here can drive, since another installation or osmo-gsm-tester may hold them. */
export function occupancyOf({ pool, registry }: Lab, reservations: readonly Reservation[]): Occupancy[] {
  const names = new Set([...pool.entries.keys(), ...pool.aside.map(({ className }) => className)]);
  const classes = [...names].map((name) => {
    const all = [...(pool.entries.get(name) ?? []), ...pool.aside.filter(({ className }) => className === name)];
    const identityKeys = registry.kind(name)?.resourceClass?.identity ?? [];
    return [name, { entries: all.map(({ tree }) => ({ data: toData(tree) })), identityKeys }] as const;
  });
  return occupancy(new Map(classes), reservations);
}

/** Entries appear by their labels alone, so no secret can get in. */
export function surveyOf(lab: Lab, reservations: readonly Reservation[]): LabSurvey {
  return {
    entries: occupancyOf(lab, reservations).map(({ class: className, label, holder, trouble: record }) => ({
      class: className,
      label,
      state: isOffline(record) ? 'offline' : holder ? 'held' : 'free',
      holder: holder && describeOwner({ ...holder, note: undefined }),
      note: (record && record.trouble?.cause === undefined ? record : holder)?.note,
      trouble: record?.trouble?.cause,
    })),
    waiting: queueOf(reservations).map((waiter) => ({
      name: waiter.name,
      owner: `${waiter.user ?? '?'}@${waiter.host ?? '?'}`,
      since: waiter.since ?? Date.now(),
      priority: waiter.priority ?? 0,
      wants: needsOf(waiter),
    })),
  };
}
