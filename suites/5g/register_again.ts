import assert from 'node:assert/strict';
import { attach5g, ping5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The UE comes back after it has deregistered, and again after it was switched off. Each time it can ping. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  await attach5g(tenv, gnb, ue);

  await ue.reregister();
  await tenv.wait('the UE has its session again', () => ue.isAttached());
  await ping5g(ue, core, { count: 2 });

  await ue.disconnect();
  assert.equal(ue.isRegistered(), false);
  await tenv.wait('the gNB has let the UE go', async () => (await gnb.ueIds()).length === 0, { timeout: 10 });
  await attach5g(tenv, gnb, ue);
  await ping5g(ue, core, { count: 2 });
}
