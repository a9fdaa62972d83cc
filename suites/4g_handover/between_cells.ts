import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';
import { assertNoLoss, attach, pingCommand, startLteNetwork } from '../lib/lte.ts';

/** How much weaker the other cell is at the start and at the end of each move, in dB. */
const SPREAD = 12;

/** The UE follows the stronger of two cells there and back, and keeps its bearer. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startLteNetwork(tenv);
  const { epc, enb, ue } = network;
  const [first, second] = [enb.getRfemu(0), enb.getRfemu(1)];
  await second.setAttenuation(SPREAD);
  await attach(tenv, network);

  for (const [move, [from, to]] of [[first, second] as const, [second, first] as const].entries()) {
    // Step by step, since a cell that is drowned out at once cannot send its handover command.
    for (let db = 1; db <= SPREAD; db++) {
      await from.setAttenuation(db);
      await to.setAttenuation(SPREAD - db);
      // The traffic keeps the UE connected, and takes as long as the radio does to notice the step.
      await ue.runNetnsWait('ping', pingCommand(epc.tunAddr(), 5));
    }
    await tenv.wait('the UE is handed over', async () => (await ue.getCounter('handover_success')) > move, {
      timeout: 30,
    });
    assertNoLoss(await ue.runNetnsWait('ping', pingCommand(epc.tunAddr(), 3)));
  }
  assert.equal(await ue.getCounter('reestablishment_attempts'), 0, 'the radio link never failed');
}
