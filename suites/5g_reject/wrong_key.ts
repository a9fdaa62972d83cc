import assert from 'node:assert/strict';
import { attach5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The core has another key than the SIM, so authentication fails. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  ue.setKi('5a'.repeat(16));
  await core.subscriberAdd(ue);
  await assert.rejects(attach5g(tenv, gnb, ue), { code: 'rejected', message: /Authentication Reject/ });
}
