import type { Ledger, Presence, Reservation } from '@cellrig/core';
import { Attendance } from './attendance.js';
import { Cluster } from './cluster.js';
import { Gateway, type Connection } from './gateway.js';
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

/** What a change comes to. */
interface Edit {
  readonly base: Snapshot;
  readonly written: Reservations;
  readonly gone: Reservations;
  readonly grants: boolean;
}

/** A holder whose key was written within so many revisions is among the latest. */
const LATEST_REVISIONS = 25;

const isEmpty = ({ written, gone }: Edit): boolean => written.length + gone.length === 0;

/** A key for each reservation and each counter. A run's key hangs on its lease, so etcd removes it with the run. */
export class EtcdLedger implements Ledger {
  readonly bells: Attendance;
  readonly #options: EtcdOptions;
  readonly #directory: string;
  readonly #gateway: Gateway;
  readonly #cluster: Cluster;
  readonly #replica: Replica;
  readonly #decoded = new WeakMap<KeyValue, Reservation>();
  #lastAdvance: Promise<unknown> = Promise.resolve();

  constructor(options: EtcdOptions) {
    this.#options = options;
    this.#directory = `${options.prefix}reservations/`;
    this.#gateway = new Gateway(options.connection);
    this.#cluster = new Cluster(this.#gateway, options.ttlSeconds * 1000);
    this.#replica = new Replica(this.#cluster, this.#gateway, rangeOf(this.#directory));
    this.bells = new Attendance(this.#cluster, this.#gateway, {
      ...options,
      range: rangeOf(this.#directory),
      bellPrefix: `${options.prefix}bells/`,
      lastSeen: (id) => this.#stored(id, this.#replica.last),
    });
  }

  attend(id: string, signal?: AbortSignal): Promise<Presence> {
    return this.bells.attend(id, signal);
  }

  async read(signal?: AbortSignal): Promise<Reservations> {
    return this.#reservationsIn(await this.#replica.read(signal));
  }

  async update(change: (current: Reservations) => Reservations, signal?: AbortSignal): Promise<Reservations> {
    // Only a grant rests on what the others hold. Joining the queue or leaving commutes with whatever they do, so it can
    // start from the last reply, and n runs that arrive together do not make each other try n times.
    const { recent } = this.#replica;
    let edit = recent && this.#edit(recent, change);
    if (!edit || edit.grants || isEmpty(edit)) edit = this.#edit(await this.#replica.fetch(signal), change);
    for (;;) {
      if (isEmpty(edit)) return this.#reservationsIn(edit.base);
      const { succeeded, snapshot } = await this.#commit(edit, signal);
      if (succeeded) return this.#reservationsIn(snapshot);
      edit = this.#edit(snapshot, change);
    }
  }

  watch(onChange: () => void): () => void {
    return this.#replica.watch(onChange);
  }

  advance(counter: string, next: (last: string | undefined) => string): Promise<string> {
    // One after the other, or n calls at once would cost n² transactions.
    const advanced = this.#lastAdvance.then(() => this.#advance(counter, next));
    this.#lastAdvance = advanced.catch(() => undefined);
    return advanced;
  }

  async close(): Promise<void> {
    await Promise.all([this.#lastAdvance, this.bells.close()]);
    this.#gateway.close();
  }

  async #advance(counter: string, next: (last: string | undefined) => string): Promise<string> {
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

  #edit(base: Snapshot, change: (current: Reservations) => Reservations): Edit {
    const current = this.#reservationsIn(base);
    const changed = change(current);
    const [before, staying] = [new Set(current), new Set(changed.map(({ id }) => id))];
    const written = changed.filter((one) => !before.has(one));
    const gone = current.filter(({ id }) => !staying.has(id));
    return { base, written, gone, grants: written.some(({ holds }) => holds.length > 0) };
  }

  async #commit(edit: Edit, signal?: AbortSignal): Promise<{ succeeded: boolean; snapshot: Snapshot }> {
    const { base, written, gone, grants } = edit;
    const range = rangeOf(this.#directory);
    const since = this.#newsSince(base);
    const news = { request_range: { ...range, min_mod_revision: since } };
    const transaction = {
      compare: [
        ...(grants ? [noWritesSince(range, base.revision)] : []),
        ...[...written, ...gone].map(({ id }) => isUnchanged(this.#keyOf(id), this.#stored(id, base))),
      ],
      success: [
        ...written.map((one) => ({ request_put: this.#put(one, base) })),
        ...gone.map(({ id }) => ({ request_delete_range: { key: this.#keyOf(id) } })),
        news,
      ],
      failure: [news],
    };
    const { header, succeeded = false, responses } = await this.#cluster.call<TxnReply>('kv/txn', transaction, signal);
    const deleted = succeeded ? gone.map(({ id }) => id) : [];
    for (const id of deleted) this.bells.departed(id);
    const keys = deleted.map((id) => this.#keyOf(id));
    const kept = base.kvs.filter(({ key, mod_revision }) => Number(mod_revision) < since && !keys.includes(key));
    const snapshot = this.#replica.advance(kept, { ...responses?.at(-1)?.response_range, header });
    return { succeeded, snapshot: snapshot ?? (await this.#replica.fetch(signal)) };
  }

  /**
   * A reply lists what was written from this revision on. It does not list deletions, and an unexplained one costs a
   * fetch of all keys. So it goes back to the latest holders, which in a busy queue are those that leave.
   */
  #newsSince(base: Snapshot): number {
    const holders = base.kvs.filter((kv) => this.#decoded.get(kv)?.holds.length);
    const revisions = holders.map(({ mod_revision }) => Number(mod_revision));
    return Math.min(base.revision + 1, ...revisions.filter((revision) => revision > base.revision - LATEST_REVISIONS));
  }

  #put(reservation: Reservation, snapshot: Snapshot): object {
    const { id, kind } = reservation;
    const lease = kind === 'run' ? (this.bells.leaseOf(id) ?? this.#stored(id, snapshot)?.lease) : undefined;
    return { key: this.#keyOf(id), value: encodeReservation(reservation), lease };
  }

  #stored(id: string, { kvs }: Snapshot): KeyValue | undefined {
    const key = this.#keyOf(id);
    return kvs.find((kv) => kv.key === key);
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
