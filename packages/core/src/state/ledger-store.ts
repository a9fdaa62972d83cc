import { hostname } from 'node:os';
import { CellrigError } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { successor, type Counter, type CounterName } from './counters.js';
import { Demand } from './demand.js';
import type { Ledger } from './ledger.js';
import { isExpired, type Reservation } from './reservation.js';
import type { Claim, HoldOptions, Lease, ReserveOptions, StateStore } from './state-store.js';
import { Tenancy, userName } from './tenancy.js';

/** Time for a closed connection to reach another host, and for that host to kill what ran over it. */
const REMOTE_GRACE_MS = 1000;

type Counters = Readonly<Partial<Record<CounterName, Counter>>>;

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
    const demand = new Demand(claim);
    const none = Object.fromEntries(Object.keys(claim.classes).map((name) => [name, []]));
    if (demand.isEmpty) {
      const nothing = (): Promise<void> => Promise.resolve();
      return { picks: none, lost: new AbortController().signal, coverRemotePrograms: nothing, release: nothing };
    }

    const tenancy = this.#begin();
    try {
      const { picks } = await tenancy.acquire(claim.name, demand, options);
      void tenancy.guard();
      let covering: Promise<void> | undefined;
      return {
        picks: { ...none, ...picks },
        lost: tenancy.lost,
        keepAliveFd: tenancy.keepAliveFd,
        coverRemotePrograms: () => (covering ??= tenancy.amend({ graceMs: REMOTE_GRACE_MS })),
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
      return (await tenancy.acquire(claim.name, new Demand(claim), options, terms)).reservation;
    } finally {
      await this.#end(tenancy);
    }
  }

  async list(): Promise<readonly Reservation[]> {
    return (await this.#ledger.read()).filter((reservation) => !isExpired(reservation));
  }

  async revoke(id: string): Promise<void> {
    const revokedBy = `${userName()}@${hostname()}`;
    await this.#ledger.update((current) =>
      current.flatMap((reservation) => {
        if (reservation.id !== id) return reservation;
        return reservation.kind === 'run' ? { ...reservation, revokedBy } : [];
      }),
    );
  }

  async next(counter: CounterName, count?: number, rule = this.#counters[counter]): Promise<string> {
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
