import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from './gateway.js';
import type { KeyRange } from './protocol.js';

export interface Grant {
  readonly leaseId: string;
  readonly ttlMs: number;
  /** On `monotonicMs`. The time of asking, so never later than etcd's own. */
  readonly grantedAt: number;
  /** Where the reservation is that hangs on the lease. */
  readonly range: KeyRange;
}

/**
 * Parts of the TTL, counted from the last renewal. The run renews, and its keeper steps in when the run is late. The run
 * gives up first and stops its programs. The keeper gives up next and kills a run that has not acted. Then the lease
 * expires.
 */
export const SCHEDULE = { run: { renews: 0.1, givesUp: 0.5 }, keeper: { renews: 0.2, givesUp: 0.8 } } as const;

/** One of the two processes that renew a lease. */
export interface Renewer {
  readonly role: keyof typeof SCHEDULE;
  readonly signal?: AbortSignal;
  /** Times are those of asking, on `monotonicMs`. */
  readonly onRenewed?: (at: number) => void;
  /** When the other one last renewed it. */
  readonly heard?: () => number;
}

export const GONE = 'the lease in etcd has expired or was revoked';

const LEAST_ATTEMPT_MS = 300;
const PAUSE_MS = 50;

/** One clock for all processes of a machine, which nobody can set. */
export const monotonicMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

/** Renews a lease until it is time to give up, and resolves to why. Rejects when the signal aborts. */
export async function renew(gateway: Gateway, grant: Grant, renewer: Renewer): Promise<string> {
  const { leaseId, ttlMs, range } = grant;
  const { role, signal, onRenewed, heard = () => 0 } = renewer;
  const { renews, givesUp } = SCHEDULE[role];
  let renewedAt = grant.grantedAt;
  const tries = gateway.endpoints.length + 1;
  let failures = 0;
  for (;;) {
    await sleep(Math.max(PAUSE_MS, renewedAt + ttlMs * renews - monotonicMs()), undefined, { signal });
    if (heard() > renewedAt) {
      [renewedAt, failures] = [heard(), 0];
      continue;
    }
    const askedAt = monotonicMs();
    const deadline = renewedAt + ttlMs * givesUp;
    const timeoutMs = Math.max(LEAST_ATTEMPT_MS, (deadline - askedAt) / Math.max(1, tries - failures));
    try {
      const [{ TTL = '0' }] = await Promise.all([
        gateway.call<{ TTL?: string }>('lease/keepalive', { ID: leaseId }, timeoutMs, signal),
        // A leader that is cut off goes on renewing leases for a while. A read needs the quorum.
        gateway.call('kv/range', { key: range.key, count_only: true }, timeoutMs, signal),
      ]);
      if (Number(TTL) <= 0) return GONE;
      [renewedAt, failures] = [askedAt, 0];
      onRenewed?.(askedAt);
    } catch (error) {
      signal?.throwIfAborted();
      // A process that was stopped wakes up past its deadline, with a request timed out through no fault of etcd's.
      // So every member gets a try of its own first.
      if (++failures >= tries && monotonicMs() >= deadline) {
        return `the lease in etcd cannot be renewed: ${(error as Error).message}`;
      }
    }
  }
}
