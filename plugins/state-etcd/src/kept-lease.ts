import { CellrigError } from '@cellrig/core';
import type { Cluster } from './cluster.js';
import { Gateway, type Connection } from './gateway.js';
import { startKeeper } from './keeper.js';
import { Lifeline } from './lifeline.js';
import type { KeyRange } from './protocol.js';
import { monotonicMs, renew } from './renewal.js';

const REVOKE_MS = 1000;

export interface LeaseOptions {
  readonly cluster: Cluster;
  readonly connection: Connection;
  readonly ttlSeconds: number;
  /** The reservations. */
  readonly range: KeyRange;
}

/** A run's sign of life: a lease in etcd, which the run renews, and a keeper process whenever the run cannot. */
export interface KeptLease {
  readonly id: string;
  readonly lost: AbortSignal;
  readonly lifeline: Lifeline;
  /** Never rejects. */
  end(): Promise<void>;
}

export async function openLease(
  { cluster, connection, ttlSeconds, range }: LeaseOptions,
  signal?: AbortSignal,
): Promise<KeptLease> {
  const grantedAt = monotonicMs();
  const { ID: leaseId } = await cluster.call<{ ID: string }>('lease/grant', { TTL: ttlSeconds }, signal);
  const grant = { leaseId, ttlMs: ttlSeconds * 1000, grantedAt, range };
  const lifeline = await Lifeline.open();
  const keeper = startKeeper(connection, grant, lifeline.readFd);

  const lost = new AbortController();
  const ended = new AbortController();
  const lose = (cause: string): void => {
    if (ended.signal.aborted) return;
    ended.abort();
    lost.abort(new CellrigError('lease-lost', cause));
    keeper.kill();
  };
  const gateway = new Gateway(connection);
  renew(gateway, grant, { role: 'run', signal: ended.signal, onRenewed: keeper.tellRenewed }).then(
    lose,
    () => undefined,
  );
  void keeper.exited.then(() => lose('the process that keeps the lease in etcd has died'));

  return {
    id: leaseId,
    lost: lost.signal,
    lifeline,
    async end() {
      ended.abort();
      keeper.kill();
      lifeline.close();
      gateway.close();
      // A lease that cannot be revoked expires.
      const revoked = cluster.call('lease/revoke', { ID: leaseId }, AbortSignal.timeout(REVOKE_MS));
      await Promise.allSettled([revoked, keeper.exited]);
    },
  };
}
