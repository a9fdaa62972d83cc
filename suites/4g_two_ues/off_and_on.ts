import assert from 'node:assert/strict';
import { assertNoLoss, attach, pingCommand, startLteNetwork, startPinging } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** One UE is switched off and on again. It comes back, and the other loses no ping meanwhile. */
export default async function (tenv: TestEnv): Promise<void> {
  const [steady, restless] = [await tenv.modem(), await tenv.modem()];
  const network = await startLteNetwork(tenv, { ues: [steady, restless] });
  const switchOn = async (): Promise<void> => {
    await attach(tenv, { ...network, ue: restless });
    assertNoLoss(await restless.runNetnsWait('ping', pingCommand(network.epc.tunAddr(), 3)));
  };
  await attach(tenv, network);
  const ping = await startPinging(tenv, network);

  await switchOn();
  await restless.disconnect();
  assert.equal(restless.isRegistered(), false);
  await ping.answered(3);
  await switchOn();

  await ping.answered(3);
  assertNoLoss(await ping.stop());
}
