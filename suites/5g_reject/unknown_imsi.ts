import assert from 'node:assert/strict';
import { attach5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A UE that the core does not know is refused. Cores differ in the cause that they give. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  await core.subscriberDelete(ue);
  await assert.rejects(attach5g(tenv, gnb, ue), { code: 'rejected', message: /Registration Reject/ });
}
