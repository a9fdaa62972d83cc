import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { CellrigError, messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { Changes } from './changes.js';
import type { Demand, Grant, Refusal } from './demand.js';
import type { Ledger, Presence } from './ledger.js';
import { isExpired, type Reservation } from './reservation.js';
import type { ReserveOptions } from './state-store.js';

type Reservations = readonly Reservation[];
type Granted = Grant & { readonly reservation: Reservation };

/** How long a release waits for a ledger that is locked or out of reach. Ending the presence frees the equipment too. */
const PATIENCE_MS = { usual: 30_000, onceLost: 3000 };

/** After each look a waiter rests, the longer the further back it stands. A long queue would otherwise eat the CPU. */
const REST_MS = { perPlace: 40, longest: 1500 };

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return `uid ${process.getuid?.() ?? '?'}`;
  }
}

const unexpired = (reservations: Reservations): Reservations => reservations.filter((entry) => !isExpired(entry));

/** The life of one reservation of ours: it waits, holds and ends. */
export class Tenancy {
  readonly id = randomBytes(6).toString('hex');
  readonly #ledger: Ledger;
  readonly #log: Logger;
  readonly #lost = new AbortController();
  readonly #ended = new AbortController();
  #presence: Presence | undefined;
  #changes: Changes | undefined;
  /** Whether the ledger may have a reservation for `end` to take out. */
  #entered = false;
  #acquiring: Promise<unknown> = Promise.resolve();
  #ending: Promise<void> | undefined;

  constructor(ledger: Ledger, log: Logger) {
    this.#ledger = ledger;
    this.#log = log;
  }

  get lost(): AbortSignal {
    return this.#lost.signal;
  }

  get keepAliveFd(): number | undefined {
    return this.#presence?.keepAliveFd;
  }

  /** Queues until the demand is served. `terms` is what the reservation then becomes, if not a run's. */
  acquire(
    name: string,
    demand: Demand,
    { signal, onWait }: ReserveOptions,
    terms: () => Partial<Reservation> = () => ({}),
  ): Promise<Granted> {
    signal?.throwIfAborted();
    // AbortSignal.any holds its sources weakly, and would let a caller's AbortSignal.timeout be collected unfired.
    const impatience = new AbortController();
    const giveUp = (): void => impatience.abort(signal?.reason);
    signal?.addEventListener('abort', giveUp);
    const stop = AbortSignal.any([this.lost, this.#ended.signal, impatience.signal]);
    const acquiring = this.#acquire(name, demand, stop, onWait, terms);
    this.#acquiring = acquiring.catch(() => undefined).then(() => signal?.removeEventListener('abort', giveUp));
    return acquiring;
  }

  async #acquire(
    name: string,
    demand: Demand,
    stop: AbortSignal,
    onWait: ReserveOptions['onWait'],
    terms: () => Partial<Reservation>,
  ): Promise<Granted> {
    const presence = (this.#presence = await this.#ledger.attend(this.id, stop));
    presence.lost?.addEventListener('abort', () => this.#lost.abort(presence.lost?.reason));
    const changes = (this.#changes = new Changes(this.#ledger));
    const owner = { id: this.id, kind: 'run', name, user: userName(), host: hostname(), pid: process.pid } as const;

    let told: string | undefined;
    for (;;) {
      const isQueued = this.#entered;
      let outcome = { obstacle: '' } as Granted | Refusal;
      let seen = await this.#ledger.update((stored) => {
        if (isQueued) this.#verify(stored);
        stop.throwIfAborted();
        this.#entered = true;
        // A ledger that lost the reply to a write calls again, and we may then meet a grant that we never heard of.
        const current = unexpired(stored).filter(({ id, holds }) => id !== this.id || holds.length === 0);
        const place = current.findIndex(({ id }) => id === this.id);
        const decision = demand.decide(this.id, current);
        if ('obstacle' in decision) {
          outcome = decision;
          return place < 0 ? [...current, { ...owner, since: Date.now(), holds: [], wants: demand.wants() }] : current;
        }
        const reservation = { ...owner, since: Date.now(), holds: decision.holds, wants: [], ...terms() };
        outcome = { ...decision, reservation };
        return place < 0 ? [...current, reservation] : current.with(place, reservation);
      }, stop);
      if ('reservation' in outcome) {
        this.#entered = outcome.reservation.kind === 'run';
        return outcome;
      }

      // Every change wakes every waiter, so each only looks, and leaves the ledger to those whose turn it is.
      for (let look: Grant | Refusal = outcome; 'obstacle' in look; look = demand.decide(this.id, seen)) {
        if (look.obstacle !== told) onWait?.((told = look.obstacle));
        const place = seen.filter(({ wants }) => wants.length > 0).findIndex(({ id }) => id === this.id);
        await changes.next(seen, stop, Math.min(place * REST_MS.perPlace, REST_MS.longest));
        stop.throwIfAborted();
        seen = unexpired(await this.#ledger.read(stop));
        this.#verify(seen);
      }
    }
  }

  /** Until the end, aborts `lost` if the reservation is revoked or vanishes. */
  async guard(): Promise<void> {
    const stop = AbortSignal.any([this.lost, this.#ended.signal]);
    for (;;) {
      await this.#changes?.next([], stop);
      if (stop.aborted) return;
      try {
        this.#verify(await this.#ledger.read(stop));
      } catch (error) {
        // Nobody gets equipment out of a ledger that cannot be read, so the lease still holds.
        this.#log.dbg(`cannot check the reservation: ${messageOf(error)}`);
      }
    }
  }

  async amend(fields: Partial<Reservation>): Promise<void> {
    await this.#ledger.update((current) => current.map((one) => (one.id === this.id ? { ...one, ...fields } : one)));
  }

  end(): Promise<void> {
    return (this.#ending ??= this.#end());
  }

  async #end(): Promise<void> {
    this.#ended.abort(new CellrigError('interrupted', 'the state store was closed'));
    await this.#acquiring;
    this.#changes?.close();
    try {
      if (this.#entered) {
        const leave = (current: Reservations): Reservations => current.filter(({ id }) => id !== this.id);
        await this.#ledger.update(leave, AbortSignal.timeout(PATIENCE_MS[this.lost.aborted ? 'onceLost' : 'usual']));
      }
    } catch (error) {
      this.#log.err(`cannot record the release, so the next run will take the equipment back: ${messageOf(error)}`);
    }
    await this.#presence?.end();
  }

  #verify(reservations: Reservations): void {
    const mine = reservations.find(({ id }) => id === this.id);
    if (this.#ended.signal.aborted || (mine && mine.revokedBy === undefined)) return;
    const fate = mine ? `was released by ${mine.revokedBy ?? ''}` : 'has vanished from the state store';
    this.#lost.abort(new CellrigError('lease-lost', `the reservation ${fate}`));
    this.lost.throwIfAborted();
  }
}
