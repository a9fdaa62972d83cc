import assert from 'node:assert/strict';
import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The SMSC keeps a message until its phone registers, and sends a receipt for just those that it has delivered. */
export default async function (tenv: TestEnv): Promise<void> {
  const esme = await tenv.esme();
  const phone = await tenv.modem();
  const network = await startGsmNetwork(tenv, { configure: ({ msc }) => msc.smsc.esmeAdd(esme) });
  await esme.connect();

  const lost = tenv.sms(esme.msisdn, await tenv.msisdn(), 'for nobody');
  const kept = tenv.sms(esme.msisdn, phone.msisdn(), 'sent while the phone is off');
  const lostReference = await esme.smsSendWaitResp(lost, esme.MSGMODE_STOREFORWARD, true);
  const keptReference = await esme.smsSendWaitResp(kept, esme.MSGMODE_STOREFORWARD, true);
  assert.ok(!esme.receiptWasReceived(keptReference), 'no receipt comes before the delivery');

  await network.attach([phone]);
  await tenv.wait('the stored message reaches the phone', () => phone.smsWasReceived(kept));
  await tenv.wait('its receipt reaches the ESME', () => esme.receiptWasReceived(keptReference));

  assert.ok(!esme.receiptWasReceived(lostReference), 'the message for nobody has no receipt');
}
