import assert from 'node:assert/strict';
import { attach5g, ping5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** An idle UE is paged for a ping from the core. Idle again, it comes back by itself for a ping of its own. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  const flaw = gnb.whyIdleIsFinal();
  if (flaw !== undefined) {
    tenv.test().setSkip(flaw);
    return;
  }
  const release = async (): Promise<void> => {
    await gnb.releaseToIdle();
    await tenv.wait('the UE is idle', () => !ue.isRrcConnected(), { timeout: 10 });
  };
  await attach5g(tenv, gnb, ue);

  await release();
  const ping = await core.prepareProcess('ping', ['ping', '-n', '-c', '1', '-w', '10', ue.getAssignedAddr() ?? '']);
  await ping.launchSync();
  assert.ok((await ue.getCounter('paging_received')) > 0, 'the UE answered without having been paged');

  await release();
  // The packet that wakes it may be lost.
  await ue.runNetnsWait('wake', ['ping', '-n', '-c', '1', '-i', '0.2', '-w', '10', core.tunAddr()]);
  await ping5g(ue, core, { count: 2 });
}
