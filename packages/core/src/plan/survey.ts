import type { LabSurvey } from '../interfaces/lab-view.js';
import type { Lab } from '../lab/lab.js';
import { occupancy, type Occupancy } from '../state/occupancy.js';
import { queueOf } from '../state/queue.js';
import { describeOwner, needsOf, type Reservation } from '../state/reservation.js';
import type { ClassClaim } from '../state/state-store.js';
import { isOffline } from '../state/trouble.js';
import { toData } from '../tree/tree.js';

/** Includes, last, the entries that no plugin here can drive, since another installation or osmo-gsm-tester may use them. */
export function wholeClass({ pool, registry }: Lab, name: string): Omit<ClassClaim, 'requests'> {
  const all = [...(pool.entries.get(name) ?? []), ...pool.aside.filter(({ className }) => className === name)];
  const identityKeys = registry.kind(name)?.resourceClass?.identity ?? [];
  return { entries: all.map(({ tree }) => ({ data: toData(tree) })), identityKeys };
}

export function occupancyOf(lab: Lab, reservations: readonly Reservation[]): Occupancy[] {
  const names = new Set([...lab.pool.entries.keys(), ...lab.pool.aside.map(({ className }) => className)]);
  return occupancy(new Map([...names].map((name) => [name, wholeClass(lab, name)])), reservations);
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
