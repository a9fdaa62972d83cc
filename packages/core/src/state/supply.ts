import { assign, type Candidates } from '../matching/matching.js';
import type { Pool } from './pool.js';
import type { Reservation, Reservations } from './reservation.js';
import { isOffline } from './trouble.js';

export type ByEntry = ReadonlyMap<number, Reservation>;

/** What one list of reservations leaves of a class. `within` is always the holds that the asker may use. */
export class Supply {
  readonly pool: Pool;
  readonly #reservations: Reservations;
  readonly #troubles: ByEntry;
  readonly #barred = new Map<string, ByEntry>();
  readonly #open = new Map<Reservation, Candidates>();

  constructor(pool: Pool, reservations: Reservations) {
    this.pool = pool;
    this.#reservations = reservations;
    this.#troubles = pool.troubles(reservations);
  }

  /** The entries that are picked only if need be, the latest to fail first. */
  get lastChoices(): number[] {
    const doubted = [...this.#troubles].filter(([, record]) => !isOffline(record));
    return doubted.sort(([, a], [, b]) => (b.since ?? 0) - (a.since ?? 0)).map(([index]) => index);
  }

  /** The entries that are held or offline. */
  barred(within: readonly string[] = []): ByEntry {
    let barred = this.#barred.get(within.join());
    if (!barred) {
      const holders = this.pool.holders(this.#reservations.filter(({ id }) => !within.includes(id)));
      this.#barred.set(within.join(), (barred = new Map([...this.gone(within), ...holders])));
    }
    return barred;
  }

  /** The entries that are offline, and so not worth waiting for. */
  gone(within: readonly string[] = []): ByEntry {
    return new Map([...this.#troubles].filter(([, record]) => isOffline(record) && !within.includes(record.id)));
  }

  /** For each request of a waiter, the entries that it could take now. */
  openTo(waiter: Reservation): Candidates {
    let open = this.#open.get(waiter);
    if (!open) this.#open.set(waiter, (open = without(this.pool.requestsOf(waiter), this.barred(waiter.within))));
    return open;
  }
}

export function without(requests: Candidates, entries: { has(index: number): boolean; size: number }): Candidates {
  return entries.size === 0 ? requests : requests.map((list) => list.filter((index) => !entries.has(index)));
}

/** Those of the barred entries that the requests are short of. Undefined if they can do without. */
export function lackOf(requests: Candidates, barred: ByEntry): ByEntry | undefined {
  const assignment = assign(without(requests, barred));
  if ('picks' in assignment) return undefined;
  const wanted = new Set(assignment.shortage.requests.flatMap((request) => requests[request] ?? []));
  return new Map([...barred].filter(([index]) => wanted.has(index)).sort(([a], [b]) => a - b));
}
