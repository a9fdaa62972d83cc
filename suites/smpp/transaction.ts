import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import { INVALID_DESTINATION } from './lib/smsc.ts';

/** In transaction mode the SMSC answers with the outcome of the delivery. A phone can write back. */
export default async function (tenv: TestEnv): Promise<void> {
  const esme = await tenv.esme();
  const network = await startGsmNetwork(tenv, { configure: ({ msc }) => msc.smsc.esmeAdd(esme) });
  const [phone] = await network.attach([await tenv.modem()]);
  await esme.connect();

  for (const text of ['in the default alphabet {€}', 'in UCS-2: Ελλάδα, 東京']) {
    const sms = tenv.sms(esme.msisdn, phone.msisdn(), text);
    await esme.smsSendWaitResp(sms, esme.MSGMODE_TRANSACTION);
    await tenv.wait(`the phone shows the message ${text}`, () => phone.smsWasReceived(sms));
  }

  const lost = tenv.sms(esme.msisdn, await tenv.msisdn(), 'for nobody');
  await esme.runMethodExpectFailure(INVALID_DESTINATION, () => esme.smsSendWaitResp(lost, esme.MSGMODE_TRANSACTION));

  const reply = await phone.smsSend(esme.msisdn);
  await tenv.wait("the phone's message reaches the ESME", () => esme.smsWasReceived(reply));
}
