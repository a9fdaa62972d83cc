import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A short message goes from one phone to another. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [sender, recipient] = await network.attach([await tenv.modem(), await tenv.modem()]);

  const sms = await sender.smsSend(recipient);
  await tenv.wait('the SMS reaches the second phone', () => recipient.smsWasReceived(sms));
}
