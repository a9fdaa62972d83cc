import assert from 'node:assert/strict';
import { assertRefused } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import { startSecureNetwork } from './lib/cipher.ts';

/** The network refuses a phone whose key is not the HLR's, and takes it once the HLR has the right one. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startSecureNetwork(tenv, 'a5_1');
  const phone = await tenv.modem();
  const ki = phone.ki();
  assert.ok(ki, `${phone.label()} has no ki in resources.conf`);

  phone.setKi((ki.startsWith('0') ? '1' : '0') + ki.slice(1));
  await network.hlr.subscriberAdd(phone);
  await assertRefused(tenv, network, phone);

  await network.hlr.subscriberDelete(phone);
  phone.setKi(ki);
  await network.attach([phone]);
}
