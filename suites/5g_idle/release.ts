import assert from 'node:assert/strict';
import { attach5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A UE that the gNB releases goes idle. It stays registered, and keeps its session. */
export default async function (tenv: TestEnv): Promise<void> {
  const { gnb, ue } = await start5gNetwork(tenv);
  await attach5g(tenv, gnb, ue);
  const sessions = await ue.sessions();

  await gnb.releaseToIdle();
  await tenv.wait('the UE is idle', () => !ue.isRrcConnected(), { timeout: 10 });
  assert.deepEqual(await gnb.ueIds(), []);
  assert.ok(ue.isRegistered(), 'the idle UE is no longer registered');
  assert.deepEqual(await ue.sessions(), sessions);
}
