import { Pool } from './pool.js';
import { queueOf } from './queue.js';
import type { Reservation } from './reservation.js';
import type { ClassClaim } from './state-store.js';

export interface Occupancy {
  readonly class: string;
  readonly label: string;
  /** Its place in its class. Undefined unless it is `listed`. */
  readonly index?: number;
  /** False for an entry that is held, but is not in this resources.conf. */
  readonly listed: boolean;
  readonly holder: Reservation | undefined;
  /** The record of what is wrong with it. */
  readonly trouble: Reservation | undefined;
  /** The waiters that it could serve, in the order of the queue. */
  readonly queue: readonly Reservation[];
}

/** Who holds and who awaits each entry of a lab. */
export function occupancy(
  classes: ReadonlyMap<string, Omit<ClassClaim, 'requests'>>,
  reservations: readonly Reservation[],
): Occupancy[] {
  const pools = [...classes].map(([name, entries]) => Pool.of(name, entries));
  const waiters = queueOf(reservations);
  const listed = pools.flatMap((pool) => {
    const holders = pool.holders(reservations);
    const troubles = pool.troubles(reservations);
    const awaited = waiters.map((reservation) => new Set(pool.requestsOf(reservation).flat()));
    return pool.entries.map(({ label }, index) => ({
      class: pool.name,
      label,
      index,
      listed: true,
      holder: holders.get(index),
      trouble: troubles.get(index),
      queue: waiters.filter((_, place) => awaited[place]?.has(index)),
    }));
  });
  const unlisted = reservations.flatMap((holder) =>
    holder.holds
      .filter((held) => !pools.some((pool) => pool.name === held.class && pool.knows(held)))
      .map((held) => ({
        class: held.class,
        label: held.label,
        listed: false,
        holder: holder.trouble ? undefined : holder,
        trouble: holder.trouble && holder,
        queue: [],
      })),
  );
  return [...listed, ...unlisted];
}
