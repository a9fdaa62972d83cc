import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import type { Gateway } from './gateway.js';
import type { KeyRange, KeyValue, RangeReply, WatchEvent, WatchReply } from './protocol.js';

/** A copy of this age is no older than a slow reply would be. */
const RECENT_MS = 100;
const PAUSE_MS = 100;

export interface Snapshot {
  readonly revision: number;
  /** In order of creation. */
  readonly kvs: readonly KeyValue[];
}

/** A local copy of a range of keys. While somebody listens, a watch keeps it current, and reading it costs nothing. */
export class Replica {
  readonly #cluster: Cluster;
  readonly #gateway: Gateway;
  readonly #range: KeyRange;
  readonly #listeners = new Set<() => void>();
  #snapshot: Snapshot = { revision: 0, kvs: [] };
  #adoptedAt = -Infinity;
  readonly #watchMs: number;
  #watching: AbortController | undefined;

  /** A member that vanishes without a word leaves its watch open and silent, so none is trusted beyond `watchMs`. */
  constructor(cluster: Cluster, gateway: Gateway, range: KeyRange, watchMs = 5000) {
    this.#watchMs = watchMs;
    this.#cluster = cluster;
    this.#gateway = gateway;
    this.#range = range;
  }

  /** The latest that it has seen, however long ago. */
  get last(): Snapshot {
    return this.#snapshot;
  }

  get recent(): Snapshot | undefined {
    return this.#snapshot.revision > 0 && performance.now() - this.#adoptedAt < RECENT_MS ? this.#snapshot : undefined;
  }

  async read(signal?: AbortSignal): Promise<Snapshot> {
    return this.#watching && this.#snapshot.revision > 0 ? this.#snapshot : this.fetch(signal);
  }

  async fetch(signal?: AbortSignal): Promise<Snapshot> {
    return this.#adopt(await this.#cluster.call<RangeReply>('kv/range', this.#range, signal));
  }

  /** Takes in a reply with the keys that were written since `known` was read. Undefined if some were deleted as well. */
  advance(known: readonly KeyValue[], { header, kvs = [], count = '0' }: RangeReply): Snapshot | undefined {
    const all = new Map([...known, ...kvs].map((kv) => [kv.key, kv]));
    return all.size === Number(count) ? this.#adopt({ header, kvs: [...all.values()] }) : undefined;
  }

  #adopt({ header, kvs = [] }: RangeReply): Snapshot {
    this.#adoptedAt = performance.now();
    // What has not changed stays the same object, so that it need not be decoded again.
    const known = new Map(this.#snapshot.kvs.map((kv) => [kv.key + kv.mod_revision, kv]));
    const byAge = kvs
      .map((kv) => known.get(kv.key + kv.mod_revision) ?? kv)
      .sort((a, b) => Number(a.create_revision) - Number(b.create_revision));
    const snapshot = { revision: Number(header.revision), kvs: byAge };
    if (snapshot.revision > this.#snapshot.revision) this.#publish(snapshot);
    return snapshot;
  }

  watch(onChange: () => void): () => void {
    this.#listeners.add(onChange);
    if (!this.#watching) {
      this.#snapshot = { ...this.#snapshot, revision: 0 };
      this.#watching = new AbortController();
      void this.#follow(this.#watching.signal);
    }
    return () => {
      this.#listeners.delete(onChange);
      if (this.#listeners.size > 0) return;
      this.#watching?.abort();
      this.#watching = undefined;
    };
  }

  async #follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const round = new AbortController();
      const end = (): void => round.abort();
      const timer = setTimeout(end, this.#watchMs);
      signal.addEventListener('abort', end);
      try {
        const { revision } = await this.fetch(round.signal);
        const request = { create_request: { ...this.#range, start_revision: revision + 1 } };
        for await (const { canceled, events = [] } of this.#gateway.stream<WatchReply>(
          'watch',
          request,
          round.signal,
        )) {
          if (canceled) break;
          this.#apply(events);
        }
      } catch {
        // The next round starts from a whole new copy. If the trouble lasts, the lease's renewal reports it.
      } finally {
        clearTimeout(timer);
        signal.removeEventListener('abort', end);
      }
      if (!round.signal.aborted) await sleep(PAUSE_MS);
    }
  }

  #apply(events: readonly WatchEvent[]): void {
    const news = events.filter(({ kv }) => Number(kv.mod_revision) > this.#snapshot.revision);
    const last = news.at(-1);
    if (!last) return;
    const kvs = new Map(this.#snapshot.kvs.map((kv) => [kv.key, kv]));
    for (const { type, kv } of news) {
      if (type === 'DELETE') kvs.delete(kv.key);
      else kvs.set(kv.key, kv);
    }
    this.#publish({ revision: Number(last.kv.mod_revision), kvs: [...kvs.values()] });
  }

  #publish(snapshot: Snapshot): void {
    const before = this.#snapshot.kvs;
    this.#snapshot = snapshot;
    const isSame = (kv: KeyValue, index: number): boolean => kv.mod_revision === before[index]?.mod_revision;
    if (snapshot.kvs.length === before.length && snapshot.kvs.every(isSame)) return;
    for (const listener of this.#listeners) listener();
  }
}
