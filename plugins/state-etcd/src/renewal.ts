import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from './gateway.js';

export interface Grant {
  readonly leaseId: string;
  readonly ttlMs: number;
  /** On `monotonicMs`. The time of asking, so never later than etcd's own. */
  readonly grantedAt: number;
  /** The key that hangs on the lease, encoded. */
  readonly key: string;
}

/**
 * Parts of the TTL, counted from the last renewal. The run gives up first and stops its programs. The keeper, whose
 * last renewal may be an interval older, gives up next, leaves the run a last chance to act, and then kills it.
 */
export const SCHEDULE = { interval: 0.1, runGivesUp: 0.5, keeperGivesUp: 0.6, lastChance: 0.2 } as const;

const LEAST_ATTEMPT_MS = 300;
const PAUSE_MS = 50;

/** One clock for all processes of a machine, which nobody can set. */
export const monotonicMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

/** Renews a lease until that has failed for `givesUp` of its TTL, and resolves to why. Rejects when the signal aborts. */
export async function renew(gateway: Gateway, grant: Grant, givesUp: number, signal: AbortSignal): Promise<string> {
  const { leaseId, ttlMs, key } = grant;
  const intervalMs = ttlMs * SCHEDULE.interval;
  let renewedAt = grant.grantedAt;
  for (;;) {
    await sleep(Math.max(PAUSE_MS, renewedAt + intervalMs - monotonicMs()), undefined, { signal });
    const askedAt = monotonicMs();
    const deadline = renewedAt + ttlMs * givesUp;
    const timeoutMs = Math.max(LEAST_ATTEMPT_MS, Math.min(intervalMs, (deadline - askedAt) / 2));
    try {
      const [{ TTL = '0' }] = await Promise.all([
        gateway.call<{ TTL?: string }>('lease/keepalive', { ID: leaseId }, timeoutMs, signal),
        // A leader that is cut off goes on renewing leases for a while. A read needs the quorum.
        gateway.call('kv/range', { key, count_only: true }, timeoutMs, signal),
      ]);
      if (Number(TTL) <= 0) return 'the lease in etcd has expired or was revoked';
      renewedAt = askedAt;
    } catch (error) {
      signal.throwIfAborted();
      // Whatever was under way when this process was stopped has timed out since, through no fault of etcd's.
      const wasStopped = monotonicMs() - askedAt > timeoutMs + intervalMs;
      if (monotonicMs() >= deadline && !wasStopped) {
        return `the lease in etcd cannot be renewed: ${(error as Error).message}`;
      }
    }
  }
}
