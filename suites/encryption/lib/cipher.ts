import assert from 'node:assert/strict';
import { startGsmNetwork, type GsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A network that authenticates every phone and allows one cipher. */
export function startSecureNetwork(tenv: TestEnv, cipher: string): Promise<GsmNetwork> {
  return startGsmNetwork(tenv, {
    configure({ msc, bsc }) {
      msc.setAuthentication(true);
      msc.setEncryption(cipher);
      bsc.setEncryption(cipher);
    },
  });
}

/** A phone registers with such a network, and has confirmed the cipher unless that is A5/0, which is none. */
export async function registerWithCipher(tenv: TestEnv, cipher: string): Promise<void> {
  const network = await startSecureNetwork(tenv, cipher);
  await network.attach([await tenv.modem()]);

  const confirmations = await network.bsc.ctrl.getVar('rate_ctr.abs.msc.0.bssmap:tx:dt1:cipher_mode:complete');
  assert.equal(Number(confirmations) > 0, cipher !== 'a5_0', `the BSC counts ${confirmations} ciphered connections`);
}
