import assert from 'node:assert/strict';
import { connectCall, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** A call to the emergency number rings at the phone that the MSC routes such calls to. */
export default async function (tenv: TestEnv): Promise<void> {
  const [caller, dispatcher] = [await tenv.modem(), await tenv.modem()];
  const network = await startGsmNetwork(tenv, {
    configure: ({ msc }) => msc.setEmergencyCallMsisdn(dispatcher.msisdn()),
  });
  await network.attach([caller, dispatcher]);

  const [number] = await caller.emergencyNumbers();
  assert.ok(number, `${caller.label()} knows no emergency number`);
  const call = await connectCall(tenv, caller, dispatcher, number);
  await call.hangUp(caller);
}
