import type { CounterName, Ledger, Presence, Reservation } from '@cellrig/core';
import { Cluster } from './cluster.js';
import { Gateway, type Connection } from './gateway.js';
import { openPresence } from './presence.js';
import { encode, isUnchanged, noWritesSince, rangeOf } from './protocol.js';
import type { KeyValue, RangeReply, TxnReply } from './protocol.js';
import { Replica, type Snapshot } from './replica.js';
import { decodeCounter, decodeReservation, encodeReservation } from './stored-value.js';

type Reservations = readonly Reservation[];

export interface EtcdOptions {
  readonly connection: Connection;
  /** Ends in a slash. */
  readonly prefix: string;
  readonly ttlSeconds: number;
}

/** A key for each reservation and each counter. A run's key hangs on its lease, so etcd removes it with the run. */
export class EtcdLedger implements Ledger {
  readonly #options: EtcdOptions;
  readonly #directory: string;
  readonly #gateway: Gateway;
  readonly #cluster: Cluster;
  readonly #replica: Replica;
  readonly #leaseIds = new Map<string, string>();
  readonly #decoded = new WeakMap<KeyValue, Reservation>();
  #lastAdvance: Promise<unknown> = Promise.resolve();

  constructor(options: EtcdOptions) {
    this.#options = options;
    this.#directory = `${options.prefix}reservations/`;
    this.#gateway = new Gateway(options.connection);
    this.#cluster = new Cluster(this.#gateway, options.ttlSeconds * 1000);
    this.#replica = new Replica(this.#cluster, this.#gateway, rangeOf(this.#directory));
  }

  async attend(id: string, signal?: AbortSignal): Promise<Presence> {
    const connection = { ...this.#options.connection, endpoints: this.#gateway.endpoints };
    const options = { ...this.#options, connection, cluster: this.#cluster, key: this.#keyOf(id) };
    const presence = await openPresence(options, signal);
    this.#leaseIds.set(id, presence.leaseId);
    return {
      ...presence,
      end: () => {
        this.#leaseIds.delete(id);
        return presence.end();
      },
    };
  }

  async read(signal?: AbortSignal): Promise<Reservations> {
    return this.#reservationsIn(await this.#replica.read(signal));
  }

  async update(change: (current: Reservations) => Reservations, signal?: AbortSignal): Promise<Reservations> {
    const range = rangeOf(this.#directory);
    const reread = { request_range: range };
    for (let snapshot = await this.#replica.fetch(signal); ;) {
      const current = this.#reservationsIn(snapshot);
      const changed = change(current);
      const puts = changed.filter((one) => !current.includes(one)).map((one) => this.#put(one, snapshot));
      const gone = current.filter(({ id }) => !changed.some((one) => one.id === id));
      if (puts.length + gone.length === 0) return current;

      // Only a grant rests on what the others hold. Joining the queue or leaving commutes with whatever they do, and
      // n runs that arrive together would otherwise make each other try n times.
      const grants = changed.some((one) => !current.includes(one) && one.holds.length > 0);
      const transaction = {
        compare: [...(grants ? [noWritesSince(range, snapshot.revision)] : []), ...puts.map(({ check }) => check)],
        success: [
          ...puts.map(({ request }) => ({ request_put: request })),
          ...gone.map(({ id }) => ({ request_delete_range: { key: this.#keyOf(id) } })),
          reread,
        ],
        failure: [reread],
      };
      const { header, succeeded, responses } = await this.#cluster.call<TxnReply>('kv/txn', transaction, signal);
      snapshot = this.#replica.adopt({ header, kvs: responses?.at(-1)?.response_range?.kvs });
      if (succeeded) return this.#reservationsIn(snapshot);
    }
  }

  watch(onChange: () => void): () => void {
    return this.#replica.watch(onChange);
  }

  advance(counter: CounterName, next: (last: string | undefined) => string): Promise<string> {
    // One after the other, or n calls at once would cost n² transactions.
    const advanced = this.#lastAdvance.then(() => this.#advance(counter, next));
    this.#lastAdvance = advanced.catch(() => undefined);
    return advanced;
  }

  async close(): Promise<void> {
    await this.#lastAdvance;
    this.#gateway.close();
  }

  async #advance(counter: CounterName, next: (last: string | undefined) => string): Promise<string> {
    const key = encode(`${this.#options.prefix}counters/${counter}`);
    for (let last = (await this.#cluster.call<RangeReply>('kv/range', { key })).kvs?.[0]; ;) {
      const value = next(last && decodeCounter(last));
      const { succeeded, responses } = await this.#cluster.call<TxnReply>('kv/txn', {
        compare: [isUnchanged(key, last)],
        success: [{ request_put: { key, value: encode(value) } }],
        failure: [{ request_range: { key } }],
      });
      if (succeeded) return value;
      last = responses?.[0]?.response_range?.kvs?.[0];
    }
  }

  #put(reservation: Reservation, { kvs }: Snapshot): { check: object; request: object } {
    const key = this.#keyOf(reservation.id);
    const stored = kvs.find((kv) => kv.key === key);
    const lease = reservation.kind === 'run' ? (this.#leaseIds.get(reservation.id) ?? stored?.lease) : undefined;
    return { check: isUnchanged(key, stored), request: { key, value: encodeReservation(reservation), lease } };
  }

  #reservationsIn({ kvs }: Snapshot): Reservations {
    return kvs.map((kv) => {
      const reservation = this.#decoded.get(kv) ?? decodeReservation(kv);
      this.#decoded.set(kv, reservation);
      return reservation;
    });
  }

  #keyOf(id: string): string {
    return encode(this.#directory + id);
  }
}
