import assert from 'node:assert/strict';
import { connectCall, measureAudio, startGsmNetwork } from '@cellrig/networks';
import type {} from '@cellrig/osmo-core';
import type { TestEnv } from '@cellrig/runner';

/** Two phones hear each other while Osmux carries their speech between the BSC's MGW and the MSC's. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv, {
    configure({ msc, bsc, mgwMsc, mgwBsc }) {
      // The BSC and the MSC refuse a call without it. The MGWs have legs of plain RTP too.
      for (const daemon of [msc, bsc]) daemon.setUseOsmux(true, true);
      for (const mgw of [mgwMsc, mgwBsc]) mgw.setUseOsmux(true);
      // Osmux carries no other codec. The station's timeslots decide on the rate.
      bsc.editConfig((text) => `${text}msc 0\n codec-list fr3 hr3\n`);
    },
  });
  const [caller, callee] = await network.attach([await tenv.modem(), await tenv.modem()]);

  const call = await connectCall(tenv, caller, callee);
  await measureAudio(tenv, call, () => call.hold(1));
  const state = await network.mgwBsc.vty.cmd('show mgcp');
  assert.match(state.join('\n'), /Osmux used CID: 2\b/, "the BSC's MGW has no Osmux circuit for each phone");
  await call.hangUp(callee);
}
