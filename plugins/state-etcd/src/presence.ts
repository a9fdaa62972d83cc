import { closeSync } from 'node:fs';
import { CellrigError, type Presence } from '@cellrig/core';
import type { Cluster } from './cluster.js';
import { Gateway, type Connection } from './gateway.js';
import { startKeeper } from './keeper.js';
import { monotonicMs, renew, SCHEDULE } from './renewal.js';

const REVOKE_MS = 1000;

export interface PresenceOptions {
  readonly cluster: Cluster;
  readonly connection: Connection;
  readonly ttlSeconds: number;
  /** The reservation's key, encoded. */
  readonly key: string;
}

/** A run's sign of life: a lease in etcd, which both the run and a keeper process renew. */
export async function openPresence(
  { cluster, connection, ttlSeconds, key }: PresenceOptions,
  signal?: AbortSignal,
): Promise<Presence & { leaseId: string }> {
  const grantedAt = monotonicMs();
  const { ID: leaseId } = await cluster.call<{ ID: string }>('lease/grant', { TTL: ttlSeconds }, signal);
  const grant = { leaseId, ttlMs: ttlSeconds * 1000, grantedAt, key };
  const keeper = await startKeeper(connection, grant);

  const lost = new AbortController();
  const ended = new AbortController();
  const lose = (cause: string): void => {
    if (ended.signal.aborted) return;
    ended.abort();
    lost.abort(new CellrigError('lease-lost', cause));
    keeper.kill();
  };
  const gateway = new Gateway(connection);
  renew(gateway, grant, SCHEDULE.runGivesUp, ended.signal).then(lose, () => undefined);
  void keeper.exited.then(() => lose('the process that keeps the lease in etcd has died'));

  return {
    leaseId,
    lost: lost.signal,
    keepAliveFd: keeper.keepAliveFd,
    async end() {
      ended.abort();
      keeper.kill();
      closeSync(keeper.keepAliveFd);
      gateway.close();
      // A lease that cannot be revoked expires.
      const revoked = cluster.call('lease/revoke', { ID: leaseId }, AbortSignal.timeout(REVOKE_MS));
      await Promise.allSettled([revoked, keeper.exited]);
    },
  };
}
