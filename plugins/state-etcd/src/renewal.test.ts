import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { GONE, monotonicMs, renew } from './renewal.js';

it('leaves the renewals to a run that makes them, and steps in once that stops', async () => {
  const calls = [];
  const standIn = { endpoints: ['one'], call: async (method) => (calls.push(method), { TTL: '0' }) };
  const grant = { leaseId: '1', ttlMs: 300, grantedAt: monotonicMs(), range: { key: '' } };
  let heard = monotonicMs;
  const keeping = renew(standIn, grant, { role: 'keeper', heard: () => heard() });
  await sleep(grant.ttlMs);
  expect(calls).toEqual([]);
  const stoppedAt = monotonicMs();
  heard = () => stoppedAt;
  expect([await keeping, calls]).toEqual([GONE, ['lease/keepalive', 'kv/range']]);
});
