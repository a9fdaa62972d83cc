import assert from 'node:assert/strict';
import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The HLR tells a phone its own number and its own IMSI. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [phone] = await network.attach([await tenv.modem()]);

  assert.match(await phone.ussdSend('*#100#'), new RegExp(`\\b${phone.msisdn()}\\b`));
  assert.match(await phone.ussdSend('*#101#'), new RegExp(`\\b${phone.imsi()}\\b`));
}
