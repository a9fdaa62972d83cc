import type { Candidates } from '../matching/matching.js';
import type { Ledger } from './ledger.js';
import { Pool } from './pool.js';
import { contendersIn, queueOf } from './queue.js';
import { unexpired, type Reservation, type Reservations } from './reservation.js';
import { lackOf, Supply } from './supply.js';
import { cover, fits, pickBeside } from './turn.js';

/** Rings for the waiters that have something to do. Whoever has freed something does so, or has looked. Never rejects. */
export async function wakeDue({ bells }: Ledger, reservations: Reservations): Promise<void> {
  await bells?.ring(dueIn(unexpired(reservations)));
}

/** Like `wakeDue`, where all who were due before the change have been rung for. */
export async function wakeNewlyDue({ bells }: Ledger, before: Reservations, after: Reservations): Promise<void> {
  const due = bells ? dueIn(unexpired(after)) : [];
  const rung = due.length > 0 ? dueIn(unexpired(before)) : [];
  await bells?.ring(due.filter((id) => !rung.includes(id)));
}

/** The waiters whose turn has come, and those that need what has gone offline. One pass over the queue finds them. */
export function dueIn(reservations: Reservations): string[] {
  const queue = queueOf(reservations);
  const wants = queue.flatMap((waiter) => waiter.wants);
  const lanes = new Map<string, Lane>();
  const lanesOf = (waiter: Reservation): Lane[] =>
    [...new Set(waiter.wants.map((want) => want.class))].map((name) => {
      const lane = lanes.get(name) ?? new Lane(new Supply(Pool.wantedBy(name, wants), reservations));
      lanes.set(name, lane);
      return lane;
    });

  const contenders = new Set(contendersIn(reservations));
  const due = [];
  for (const waiter of queue) {
    const own = lanesOf(waiter);
    if (own.every((lane) => lane.serves(waiter)) || own.some((lane) => lane.strands(waiter))) due.push(waiter.id);
    if (contenders.has(waiter)) for (const lane of own) lane.keepFor(waiter);
  }
  return due;
}

/** One class, on the way down the queue. */
class Lane {
  readonly #free: number;
  readonly #hasGone: boolean;
  #covered: Candidates = [];

  constructor(private readonly supply: Supply) {
    this.#free = supply.pool.entries.length - supply.barred().size;
    this.#hasGone = supply.gone().size > 0;
  }

  serves(waiter: Reservation): boolean {
    // Who is ahead of one that has a hold of its own is for itself to work out.
    if (waiter.within) return fits(this.supply.openTo(waiter));
    if (!this.#hasMore) return false;
    const open = this.supply.openTo(waiter);
    const mayFit = this.#covered.length + open.length <= this.#free && open.every((list) => list.length > 0);
    return mayFit && pickBeside(this.#covered, this.supply.pool, open) !== undefined;
  }

  strands(waiter: Reservation): boolean {
    const { supply } = this;
    return this.#hasGone && lackOf(supply.pool.requestsOf(waiter), supply.gone(waiter.within)) !== undefined;
  }

  keepFor(waiter: Reservation): void {
    if (this.#hasMore && !waiter.within) this.#covered = cover(this.#covered, this.supply.openTo(waiter));
  }

  get #hasMore(): boolean {
    return this.#covered.length < this.#free;
  }
}
