import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { CellrigError, messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { Attention } from './attention.js';
import { Demand, type Grant } from './demand.js';
import { withKept } from './keep.js';
import type { Ledger, Presence } from './ledger.js';
import { newId, thisParty } from './party.js';
import { joinedBy, queueOf } from './queue.js';
import { unexpired, type Reservation, type Reservations } from './reservation.js';
import type { Claim, KeepOptions, ReserveOptions } from './state-store.js';
import { wakeDue, wakeNewlyDue } from './wake.js';

type Granted = Grant & { readonly reservation: Reservation };
type Terms = () => Partial<Reservation>;

/** How long a release waits for a ledger that is locked or out of reach. Ending the presence frees the equipment too. */
const PATIENCE_MS = { usual: 30_000, onceLost: 3000 };

/**
 * Nobody rings after a death, nor does an earlier release or osmo-gsm-tester. So the first waiter watches every change,
 * and rings for the others. Since it may be dead or stopped itself, they look too, the less often the further back.
 */
const LOOK_MS = { first: 1000, perPlace: 400, longest: 15_000 };
/** Without bells each waiter rests after a look, the longer the further back. A long queue would else eat the CPU. */
const REST_MS = { perPlace: 40, longest: 1500 };
/** A holder watches every change too, but a stay as short as this is over before that pays. */
const SHORT_STAY_MS = 250;

/** The life of one reservation of ours: it waits, holds and ends. */
export class Tenancy {
  readonly id = newId();
  readonly #ledger: Ledger;
  readonly #log: Logger;
  readonly #lost = new AbortController();
  readonly #ended = new AbortController();
  #presence: Presence | undefined;
  #attention: Attention | undefined;
  /** Whether the ledger may have a reservation for `end` to take out. */
  #entered = false;
  #hasDozed = false;
  #acquiring: Promise<unknown> = Promise.resolve();
  #waking: Promise<void> | undefined;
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

  /** Queues until the claim is served. `terms` is what the reservation then becomes, if not a run's. */
  acquire(claim: Claim, options: ReserveOptions, terms: Terms = () => ({})): Promise<Granted> {
    const { signal } = options;
    signal?.throwIfAborted();
    // AbortSignal.any holds its sources weakly, and would let a caller's AbortSignal.timeout be collected unfired.
    const impatience = new AbortController();
    const giveUp = (): void => impatience.abort(signal?.reason);
    signal?.addEventListener('abort', giveUp);
    const stop = AbortSignal.any([this.lost, this.#ended.signal, impatience.signal]);
    const acquiring = this.#acquire(claim, options, stop, terms);
    this.#acquiring = acquiring.catch(() => undefined).then(() => signal?.removeEventListener('abort', giveUp));
    return acquiring;
  }

  async #acquire(claim: Claim, options: ReserveOptions, stop: AbortSignal, terms: Terms): Promise<Granted> {
    const { onWait, priority, within, refresh } = options;
    const presence = (this.#presence = await this.#ledger.attend(this.id, stop));
    presence.lost?.addEventListener('abort', () => this.#lost.abort(presence.lost?.reason));
    const attention = (this.#attention = new Attention(this.#ledger, this.id));
    const owner = { id: this.id, kind: 'run', name: claim.name, ...thisParty(), priority, within } as const;

    let demand = new Demand(claim, within);
    let told: string | undefined;
    let isRung = false;
    for (let isDue = true; ;) {
      let seen: Reservations;
      if (isDue) {
        const { before, after, granted } = await this.#ask(
          { ...owner, holds: [], wants: demand.wants() },
          demand,
          terms,
          stop,
        );
        if (granted) {
          // Whoever rang for us rang for all who were due. What we found by ourselves, such as a death, is news to them.
          this.#waking = isRung ? wakeNewlyDue(this.#ledger, before, after) : wakeDue(this.#ledger, after);
          return granted;
        }
        seen = unexpired(after);
      } else {
        seen = unexpired(await this.#ledger.read(stop));
        this.#verify(seen);
      }

      const look = demand.decide(this.id, seen);
      if ('obstacle' in look) {
        if (look.isFinal) throw new CellrigError('offline', look.obstacle);
        // Not in answer to a ring, or two waiters that are wrongly taken to be due would keep waking each other.
        if (!isDue) await wakeDue(this.#ledger, seen);
        if (look.obstacle !== told) onWait?.((told = look.obstacle));
        isDue = isRung = await this.#doze(attention, seen, stop);
      } else isDue = true;

      stop.throwIfAborted();
      const latest = (await refresh?.()) ?? claim;
      if (latest !== demand.claim) [demand, isDue] = [new Demand(latest, within), true];
    }
  }

  /** Takes the equipment if it is our turn, and else makes sure that `waiter` stands in the queue. */
  async #ask(
    waiter: Reservation,
    demand: Demand,
    terms: Terms,
    stop: AbortSignal,
  ): Promise<{ before: Reservations; after: Reservations; granted?: Granted }> {
    const isQueued = this.#entered;
    let before: Reservations = [];
    let granted: Granted | undefined;
    const after = await this.#ledger.update((stored) => {
      if (isQueued) this.#verify(stored);
      stop.throwIfAborted();
      this.#entered = true;
      [before, granted] = [stored, undefined];
      // A ledger that lost the reply to a write calls again, and we may then meet a grant that we never heard of.
      let current: Reservations = unexpired(stored).filter(({ id, holds }) => id !== this.id || holds.length === 0);
      let decision = demand.decide(this.id, current);
      const isNew = !current.some(({ id }) => id === this.id);
      if (isNew && 'obstacle' in decision) {
        if (decision.isFinal) throw new CellrigError('offline', decision.obstacle);
        current = joinedBy({ ...waiter, since: Date.now() }, current);
        if (waiter.priority) decision = demand.decide(this.id, current);
      }
      const place = current.findIndex(({ id }) => id === this.id);
      const queued = current[place];
      if ('obstacle' in decision) {
        const { wants } = waiter;
        return queued && !isDeepStrictEqual(queued.wants, wants) ? current.with(place, { ...queued, wants }) : current;
      }
      const reservation = { ...waiter, since: Date.now(), holds: decision.holds, wants: [], ...terms() };
      granted = { ...decision, reservation };
      return queued ? current.with(place, reservation) : [...current, reservation];
    }, stop);
    if (granted) this.#entered = granted.reservation.kind === 'run';
    return { before, after, granted };
  }

  /** Until there is a reason to look again. Resolves to whether somebody has said that our turn has come. */
  async #doze(attention: Attention, seen: Reservations, stop: AbortSignal): Promise<boolean> {
    const place = queueOf(seen).findIndex(({ id }) => id === this.id);
    if (place === 0) attention.watchAll();
    else if (!this.#ledger.bells) {
      await sleep(Math.min(place * REST_MS.perPlace, REST_MS.longest), 0, { signal: stop }).catch(() => undefined);
    }
    const expiries = seen.map(({ until = Infinity }) => until - Date.now());
    const interval = Math.min(LOOK_MS.first + place * LOOK_MS.perPlace, LOOK_MS.longest);
    // Those who came together spread their looks over the interval, so that a death is soon seen by one of them.
    const share = this.#hasDozed ? 1 : Math.random();
    this.#hasDozed = true;
    return attention.next(Math.min(interval * share, ...expiries), stop);
  }

  /** Until the end, aborts `lost` if the reservation is revoked or vanishes. */
  async guard(): Promise<void> {
    const stop = AbortSignal.any([this.lost, this.#ended.signal]);
    await sleep(SHORT_STAY_MS, undefined, { signal: stop }).catch(() => undefined);
    if (!stop.aborted) this.#attention?.watchAll();
    for (;;) {
      await this.#attention?.next(LOOK_MS.longest, stop);
      if (stop.aborted) break;
      try {
        this.#verify(await this.#ledger.read(stop));
      } catch (error) {
        // Nobody gets equipment out of a ledger that cannot be read, so the lease still holds.
        this.#log.dbg(`cannot check the reservation: ${messageOf(error)}`);
      }
    }
  }

  /** The reservation stays, within the hold, until its end. */
  async keep(options: KeepOptions): Promise<Reservation> {
    const after = await this.#ledger.update((stored) => {
      this.#verify(stored);
      return withKept(unexpired(stored), this.id, options);
    });
    const hold = after.find(({ id }) => id === options.id);
    if (!hold) throw new CellrigError('not-found', `the hold ${options.id} has ended`);
    return hold;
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
    this.#attention?.close();
    try {
      if (this.#entered) {
        const leave = (current: Reservations): Reservations => current.filter(({ id }) => id !== this.id);
        const patience = AbortSignal.timeout(PATIENCE_MS[this.lost.aborted ? 'onceLost' : 'usual']);
        await wakeDue(this.#ledger, await this.#ledger.update(leave, patience));
      }
    } catch (error) {
      this.#log.err(`cannot record the release, so the next run will take the equipment back: ${messageOf(error)}`);
    }
    await this.#waking;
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
