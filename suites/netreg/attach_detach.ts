import assert from 'node:assert/strict';
import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A phone registers with the network that it is told to, signs off, and finds the network again by itself. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const { msc } = network;
  const [phone] = await network.attach([await tenv.modem()]);

  await phone.disconnect();
  assert.equal(phone.isRegistered(), false);
  await tenv.wait('the MSC sees the phone detached', async () => !(await msc.subscriberAttached(phone)));

  await phone.connect();
  await tenv.wait('the phone registers by automatic selection', () => phone.isRegistered(msc.mccMnc()));
  await tenv.wait('the MSC sees the phone attached again', () => msc.subscriberAttached(phone));
}
