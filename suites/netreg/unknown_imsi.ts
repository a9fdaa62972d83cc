import assert from 'node:assert/strict';
import { assertRefused, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The network refuses a phone that its HLR does not know, and takes it once it does. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const phone = await tenv.modem();

  await assertRefused(tenv, network, phone);

  await network.attach([phone]);
  assert.ok((await network.hlr.subscriberInfo(phone)).vlr_number, 'the HLR knows where the phone is');
}
