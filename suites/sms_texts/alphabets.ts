import { startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

const TEXTS = {
  gsm_extension: 'Åre: 5 € {each} [net] ~ @home',
  ucs2: 'Γειά σου, 世界',
  concatenated: `${'Two parts make one text. '.repeat(6)}And this is the end of it.`,
};

/** Texts arrive unchanged, whatever their alphabet and length. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [sender, recipient] = await network.attach([await tenv.modem(), await tenv.modem()]);

  for (const [name, text] of Object.entries(TEXTS)) {
    await tenv.test().reportFragment(name, async () => {
      const sms = await sender.smsSendText(recipient, text);
      await tenv.wait(`${JSON.stringify(text)} arrives`, () => recipient.smsWasReceived(sms), { timeout: 60 });
    });
  }
}
