import assert from 'node:assert/strict';
import { attach5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The subscriber has only a slice that the network does not serve: cause 62 of TS 24.501 9.11.3.2. */
export default async function (tenv: TestEnv): Promise<void> {
  const { gnb, ue } = await start5gNetwork(tenv, {
    core: { slices: [{ sst: 1 }] },
    subscription: { slices: [{ sst: 3 }] },
  });
  await assert.rejects(attach5g(tenv, gnb, ue), { code: 'rejected', message: /no network slices available/ });
}
