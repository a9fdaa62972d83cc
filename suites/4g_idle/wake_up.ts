import assert from 'node:assert/strict';
import { assertNoLoss, attach, pingCommand, startLteNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A UE without traffic is released, and traffic from either end brings it back. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startLteNetwork(tenv);
  const { epc, ue } = network;
  await attach(tenv, network);
  const idle = (): Promise<unknown> => tenv.wait('the eNodeB releases the UE', () => !ue.isRrcConnected());

  await tenv.test().reportFragment('mobile-originated', async () => {
    await idle();
    assertNoLoss(await ue.runNetnsWait('ping', pingCommand(epc.tunAddr(), 1)));
    assert.equal(await ue.getCounter('paging_received'), 0, 'the UE came back by itself');
  });

  await tenv.test().reportFragment('mobile-terminated', async () => {
    await idle();
    const ping = await epc.prepareProcess('ping', pingCommand(ue.getAssignedAddr() ?? '', 1));
    await ping.launchSync();
    assertNoLoss(ping);
    assert.ok((await ue.getCounter('paging_received')) > 0, 'the UE was paged');
  });
}
