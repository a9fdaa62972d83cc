// The order of the waiters. The stores keep reservations in order of arrival, and a priority changes that only on paper.
import { entriesBeyond, type Reservation, type Reservations } from './reservation.js';

/** So many competitors may go ahead of a waiter, whatever their priority. Then it is its turn. */
const MOST_PASSES = 3;
/** A waiter that needs a hold's equipment keeps nothing else idle until this long before that ends. */
const LONG_HOLD_MS = 10 * 60 * 1000;

export function queueOf(reservations: Reservations): Reservation[] {
  const queue: Reservation[] = [];
  for (const waiter of reservations.filter(({ wants }) => wants.length > 0)) {
    const { passes } = waiter;
    const place = passes ? queue.findIndex(({ id }) => passes.includes(id)) : -1;
    queue.splice(place < 0 ? queue.length : place, 0, waiter);
  }
  return queue;
}

/** The reservations with one more waiter, which goes as far ahead as its priority takes it. */
export function joinedBy(newcomer: Reservation, current: Reservations): Reservations {
  const { priority = 0 } = newcomer;
  if (priority === 0) return [...current, newcomer];
  const wanted = new Set(hashesWantedBy(newcomer));
  const queue = queueOf(current);
  const competitors = queue.filter((waiter) => hashesWantedBy(waiter).some((hash) => wanted.has(hash)));
  const firm = competitors.findLast((one) => (one.priority ?? 0) >= priority || (one.passed ?? 0) >= MOST_PASSES);
  const behind = queue.slice(firm ? queue.indexOf(firm) + 1 : 0);
  const counted = (one: Reservation): Reservation =>
    behind.includes(one) && competitors.includes(one) ? { ...one, passed: (one.passed ?? 0) + 1 } : one;
  return [...current.map(counted), { ...newcomer, passes: behind.map(({ id }) => id) }];
}

/**
 * The waiters for whom equipment is kept, in order. Not among them is one that is told to stop, or that cannot be served
 * before a long hold ends, or one of the holds with the ids in `mine`.
 */
export function contendersIn(reservations: Reservations, mine: readonly string[] = []): Reservation[] {
  const soon = Date.now() + LONG_HOLD_MS;
  const lasting = reservations.filter(({ id, until = 0 }) => until > soon || mine.includes(id));
  return queueOf(reservations).filter((waiter) => waiter.revokedBy === undefined && !isShutOut(waiter, lasting));
}

function isShutOut({ wants, within = [] }: Reservation, holds: Reservations): boolean {
  const taken = holds.flatMap((hold) => (within.includes(hold.id) ? [] : hold.holds));
  if (taken.length === 0) return false;
  return wants.some(({ class: name, times, candidates }) => {
    const wanted = candidates.map(({ hash }) => ({ class: name, hash }));
    return entriesBeyond(wanted, taken).length < times;
  });
}

function hashesWantedBy({ wants }: Reservation): string[] {
  return wants.flatMap(({ candidates }) => candidates.map(({ hash }) => hash));
}
