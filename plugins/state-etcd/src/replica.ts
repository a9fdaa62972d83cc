import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import type { Gateway } from './gateway.js';
import type { KeyRange, KeyValue, RangeReply, WatchEvent, WatchReply } from './protocol.js';

/** A member that vanishes without a word leaves its watch open and silent, so none is trusted for longer. */
const WATCH_MS = 5000;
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
  #watching: AbortController | undefined;

  constructor(cluster: Cluster, gateway: Gateway, range: KeyRange) {
    this.#cluster = cluster;
    this.#gateway = gateway;
    this.#range = range;
  }

  async read(signal?: AbortSignal): Promise<Snapshot> {
    return this.#watching && this.#snapshot.revision > 0 ? this.#snapshot : this.fetch(signal);
  }

  async fetch(signal?: AbortSignal): Promise<Snapshot> {
    return this.adopt(await this.#cluster.call<RangeReply>('kv/range', this.#range, signal));
  }

  /** Takes in a reply that has the whole range. */
  adopt({ header, kvs = [] }: RangeReply): Snapshot {
    const byAge = kvs.toSorted((a, b) => Number(a.create_revision) - Number(b.create_revision));
    const snapshot = { revision: Number(header.revision), kvs: byAge };
    if (snapshot.revision > this.#snapshot.revision) this.#publish(snapshot);
    return snapshot;
  }

  watch(onChange: () => void): () => void {
    this.#listeners.add(onChange);
    if (!this.#watching) {
      this.#snapshot = { revision: 0, kvs: [] };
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
      const timer = setTimeout(end, WATCH_MS);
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
    this.#snapshot = snapshot;
    for (const listener of this.#listeners) listener();
  }
}
