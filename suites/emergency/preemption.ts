import assert from 'node:assert/strict';
import { connectCall, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** In a cell with room for one call, an emergency call takes the place of an ordinary one. */
export default async function (tenv: TestEnv): Promise<void> {
  const [first, second] = [await tenv.modem(), await tenv.modem()];
  const [caller, dispatcher] = [await tenv.modem(), await tenv.modem()];
  const network = await startGsmNetwork(tenv, {
    configure({ msc, bts }) {
      msc.setEmergencyCallMsisdn(dispatcher.msisdn());
      bts.setNumTrx(1);
      const timeslots = ['CCCH+SDCCH4', 'TCH/F', 'TCH/F', 'SDCCH8', 'PDCH', 'PDCH', 'PDCH', 'PDCH'] as const;
      timeslots.forEach((combination, timeslot) => bts.setTrxPhyChannel(0, timeslot, combination));
    },
  });
  await network.attach([first, second, caller, dispatcher]);
  const ordinary = await connectCall(tenv, first, second);

  const [number] = await caller.emergencyNumbers();
  assert.ok(number, `${caller.label()} knows no emergency number`);
  const emergency = await connectCall(tenv, caller, dispatcher, number);
  await ordinary.ended();
  await emergency.hangUp(dispatcher);
}
