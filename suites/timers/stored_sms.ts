import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';
import { counted, MINUTE, startNetwork, within } from './lib/network.ts';

const ABSENCE = 30 * MINUTE;

/** The SMS centre keeps a message for a phone that is off, and delivers it when the phone returns half an hour later. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startNetwork(tenv);
  const { msc } = network;
  const [sender, recipient] = await network.attach([await tenv.modem(), await tenv.modem()]);
  const test = tenv.test();

  await recipient.disconnect();
  await tenv.wait(`the MSC detaches ${recipient.label()}`, async () => !(await msc.subscriberAttached(recipient)));
  const sms = await sender.smsSend(recipient);
  await tenv.sleep(ABSENCE);
  assert.equal(await counted(network, 'sms:delivered'), 0, 'the MSC counts a delivery to a phone that is off');

  const back = test.elapsedTime();
  await recipient.connect(msc.mccMnc());
  await tenv.wait('the stored SMS reaches the phone', () => recipient.smsWasReceived(sms), within(MINUTE));
  test.setKpis({ delivery_s: Math.round(test.elapsedTime() - back) });
}
