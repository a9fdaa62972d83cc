import { CellrigError } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { successor, type Counter } from './counters.js';
import type { Ledger } from './ledger.js';
import { thisParty } from './party.js';
import { unexpired, type Reservation, type Reservations } from './reservation.js';
import type { Claim, HoldOptions, Lease, ReserveOptions, StateStore, TroubleReport } from './state-store.js';
import { Tenancy } from './tenancy.js';
import { withTrouble } from './trouble.js';
import { wakeDue } from './wake.js';

/** Time for a closed connection to reach another host, and for that host to kill what ran over it. */
const REMOTE_GRACE_MS = 1000;

type Counters = Readonly<Partial<Record<string, Counter>>>;

/** A state store, with its fair queue, made of a place to keep reservations. */
export class LedgerStore implements StateStore {
  readonly #ledger: Ledger;
  readonly #log: Logger;
  readonly #counters: Counters;
  readonly #tenancies = new Set<Tenancy>();

  /** `counters` are those that `next` knows without being given their rule. */
  constructor(ledger: Ledger, log: Logger, counters: Counters) {
    this.#counters = counters;
    this.#ledger = ledger;
    this.#log = log;
  }

  async reserve(claim: Claim, options: ReserveOptions = {}): Promise<Lease> {
    if (Object.values(claim.classes).every(({ requests }) => requests.length === 0)) {
      const none = Object.fromEntries(Object.keys(claim.classes).map((name) => [name, []]));
      const nothing = (): Promise<void> => Promise.resolve();
      return { picks: none, lost: new AbortController().signal, coverRemotePrograms: nothing, release: nothing };
    }

    const tenancy = this.#begin();
    try {
      const { picks } = await tenancy.acquire(claim, options);
      void tenancy.guard();
      let covering: Promise<void> | undefined;
      return {
        picks,
        lost: tenancy.lost,
        keepAliveFd: tenancy.keepAliveFd,
        coverRemotePrograms: () => (covering ??= tenancy.amend({ graceMs: REMOTE_GRACE_MS })),
        keep: (terms) => tenancy.keep(terms),
        release: () => this.#end(tenancy),
      };
    } catch (error) {
      await this.#end(tenancy);
      throw error;
    }
  }

  async hold(claim: Claim, { seconds, note, ...options }: HoldOptions): Promise<Reservation> {
    const tenancy = this.#begin();
    const terms = (): Partial<Reservation> => ({ kind: 'hold', until: Date.now() + Math.round(seconds * 1000), note });
    try {
      return (await tenancy.acquire(claim, options, terms)).reservation;
    } finally {
      await this.#end(tenancy);
    }
  }

  async list(): Promise<Reservations> {
    return unexpired(await this.#ledger.read());
  }

  async revoke(id: string): Promise<void> {
    const { user, host } = thisParty();
    const revokedBy = `${user}@${host}`;
    const after = await this.#ledger.update((current) =>
      current.flatMap((reservation) => {
        if (reservation.id !== id) return reservation;
        return reservation.kind === 'run' ? { ...reservation, revokedBy } : [];
      }),
    );
    await Promise.all([this.#ledger.bells?.ring([id]), wakeDue(this.#ledger, after)]);
  }

  async extend(id: string, seconds: number): Promise<Reservation> {
    const isIt = (one: Reservation): boolean => one.id === id && one.kind === 'hold' && !one.trouble;
    let until: number | undefined;
    const after = await this.#ledger.update((stored) =>
      // A ledger that lost the reply to a write calls again, which must not add the time twice.
      unexpired(stored).map((one) =>
        isIt(one) ? { ...one, until: (until ??= (one.until ?? 0) + Math.round(seconds * 1000)) } : one,
      ),
    );
    const hold = after.find(isIt);
    if (!hold) throw new CellrigError('not-found', `the hold ${id} has ended`);
    return hold;
  }

  async report(trouble: TroubleReport): Promise<void> {
    await wakeDue(this.#ledger, await this.#ledger.update((stored) => withTrouble(unexpired(stored), trouble)));
  }

  async next(counter: string, count?: number, rule = this.#counters[counter]): Promise<string> {
    if (!rule) throw new CellrigError('invalid', `there is no rule for the counter ${counter}`);
    return this.#ledger.advance(counter, (last) => successor(counter, rule, last, count));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#tenancies].map((tenancy) => this.#end(tenancy)));
    await this.#ledger.close();
  }

  #begin(): Tenancy {
    const tenancy = new Tenancy(this.#ledger, this.#log);
    this.#tenancies.add(tenancy);
    return tenancy;
  }

  async #end(tenancy: Tenancy): Promise<void> {
    await tenancy.end();
    this.#tenancies.delete(tenancy);
  }
}
