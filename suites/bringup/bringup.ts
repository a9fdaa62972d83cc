import assert from 'node:assert/strict';
import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The network comes up on both sides of the BSC, and its HLR keeps a subscriber. It needs no phone. */
export default async function (tenv: TestEnv): Promise<void> {
  const { hlr, bsc, bts } = await startGsmNetwork(tenv);

  assert.ok(await bsc.btsIsConnected(bts), 'the BSC has OML and RSL to the station');
  assert.ok(await bsc.mscIsConnected(), 'the A interface is up');

  const imsi = '001010000000001';
  const msisdn = await tenv.msisdn();
  await hlr.ctrl.setVar('subscriber.create', imsi);
  await hlr.ctrl.setVar(`subscriber.by-imsi-${imsi}.msisdn`, msisdn);
  assert.equal((await hlr.subscriberInfo(imsi)).msisdn, msisdn);
}
