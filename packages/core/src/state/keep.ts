import { entriesBeyond, type Reservation, type Reservations } from './reservation.js';
import type { KeepOptions } from './state-store.js';

/** The reservations with a hold on all that a run holds. The run goes on within it. */
export function withKept(current: Reservations, runId: string, { id, seconds, note }: KeepOptions): Reservations {
  const run = current.find((one) => one.id === runId);
  if (!run) return current;
  const { name, user, host, pid } = run;
  const earlier = current.find((one) => one.id === id);
  const hold: Reservation = {
    ...(earlier ?? { id, kind: 'hold', name, user, host, pid, since: Date.now(), note, wants: [] }),
    until: Math.max(earlier?.until ?? 0, Date.now() + Math.round(seconds * 1000)),
    holds: [...(earlier?.holds ?? []), ...entriesBeyond(run.holds, earlier?.holds ?? [])],
  };
  const within = [...new Set([...(run.within ?? []), id])];
  const changed = current.map((one) => (one === run ? { ...run, within } : one === earlier ? hold : one));
  return earlier ? changed : [...changed, hold];
}
