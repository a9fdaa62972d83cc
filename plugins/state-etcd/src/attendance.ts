import type { Bells, Presence } from '@cellrig/core';
import type { Cluster } from './cluster.js';
import type { Gateway } from './gateway.js';
import { openLease, type KeptLease, type LeaseOptions } from './kept-lease.js';
import { encode, type KeyValue } from './protocol.js';
import { Replica } from './replica.js';

/** A keeper costs a start of Node. So a run's next combination, which asks within this time, takes over the last one's. */
const SPARE_MS = 1000;
const RING_MS = 1000;
/** etcd allows a transaction 128 operations, and a nested one what is left of those. */
const RINGS_AT_ONCE = 100;
/** A waiter looks every few seconds anyway, so a bell that has gone deaf costs little. */
const BELL_WATCH_MS = 60_000;

/** A lease and its bell. It serves one reservation at a time. */
interface Seat {
  readonly lease: KeptLease;
  readonly unwatch: () => void;
  onRing?: () => void;
}

export interface AttendanceOptions extends Omit<LeaseOptions, 'cluster'> {
  /** What the bells' keys begin with. */
  readonly bellPrefix: string;
  /** A reservation's key as it was last seen. */
  lastSeen(id: string): KeyValue | undefined;
}

/** The leases of this process's reservations, and everybody's bells: a key for each lease, which only its run watches. */
export class Attendance implements Bells {
  readonly #seats = new Map<string, Seat>();
  readonly #spares = new Map<Seat, NodeJS.Timeout>();
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #departed = new Set<string>();

  constructor(
    private readonly cluster: Cluster,
    private readonly gateway: Gateway,
    private readonly options: AttendanceOptions,
  ) {}

  async attend(id: string, signal?: AbortSignal): Promise<Presence> {
    const { doubts } = this.cluster;
    const seat = this.#takeSpare() ?? (await this.#open(signal));
    const { lost, lifeline } = seat.lease;
    this.#seats.set(id, seat);
    const ownLoss = new AbortController();
    const relay = (): void => ownLoss.abort(lost.reason);
    lost.addEventListener('abort', relay);
    return {
      lost: ownLoss.signal,
      keepAliveFd: lifeline.writeFd,
      end: async () => {
        this.#seats.delete(id);
        lost.removeEventListener('abort', relay);
        // Ending the lease is what removes a key that could not be deleted, or that a belated request brings back.
        const isClean = this.#departed.delete(id) && this.cluster.doubts === doubts;
        if (!isClean || lost.aborted || !lifeline.isOursAlone()) return this.#end(seat);
        this.#spares.set(
          seat,
          setTimeout(() => void this.#end(seat), SPARE_MS),
        );
      },
    };
  }

  leaseOf(id: string): string | undefined {
    return this.#seats.get(id)?.lease.id;
  }

  /** etcd has confirmed that the reservation's key is deleted. */
  departed(id: string): void {
    if (this.#seats.has(id)) this.#departed.add(id);
  }

  listen(id: string, onRing: () => void): () => void {
    const seat = this.#seats.get(id);
    if (seat) seat.onRing = onRing;
    return () => delete seat?.onRing;
  }

  /** Does not wait for the answer. Only `close` does. */
  ring(ids: readonly string[]): Promise<void> {
    const byLease = new Map(ids.map((id) => this.options.lastSeen(id)).map((kv) => [kv?.lease, kv?.key]));
    const rings = [...byLease].flatMap(([lease, key]) => {
      if (lease === undefined) return [];
      // A write for a lease that has just ended would fail the whole transaction.
      const compare = [{ key, target: 'LEASE', result: 'EQUAL', lease }];
      return { request_txn: { compare, success: [{ request_put: { key: this.#bellOf(lease), lease } }] } };
    });
    while (rings.length > 0) {
      const ringing = this.gateway.call('kv/txn', { success: rings.splice(0, RINGS_AT_ONCE) }, RING_MS);
      void this.#track(ringing.catch(() => undefined));
    }
    return Promise.resolve();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#underWay, ...[...this.#spares.keys()].map((seat) => this.#end(seat))]);
  }

  #takeSpare(): Seat | undefined {
    const seat = [...this.#spares.keys()].find(({ lease }) => !lease.lost.aborted);
    if (seat) this.#unspare(seat);
    return seat;
  }

  async #open(signal: AbortSignal | undefined): Promise<Seat> {
    const connection = { ...this.options.connection, endpoints: this.gateway.endpoints };
    const lease = await openLease({ ...this.options, connection, cluster: this.cluster }, signal);
    const bell = new Replica(this.cluster, this.gateway, { key: this.#bellOf(lease.id) }, BELL_WATCH_MS);
    const seat: Seat = { lease, unwatch: bell.watch(() => seat.onRing?.()) };
    return seat;
  }

  async #end(seat: Seat): Promise<void> {
    this.#unspare(seat);
    seat.unwatch();
    await this.#track(seat.lease.end());
  }

  async #track(work: Promise<unknown>): Promise<void> {
    this.#underWay.add(work);
    await work;
    this.#underWay.delete(work);
  }

  #unspare(seat: Seat): void {
    clearTimeout(this.#spares.get(seat));
    this.#spares.delete(seat);
  }

  #bellOf(lease: string): string {
    return encode(this.options.bellPrefix + lease);
  }
}
