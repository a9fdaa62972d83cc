import assert from 'node:assert/strict';
import { assertNoLoss, attach, pingCommand, startLteNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** In dB: above the offset of event A3, and so little that the weaker cell can still send its handover command. */
const SPREAD = 3;

/** The UE follows the stronger of two cells there and back, and keeps its bearer. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startLteNetwork(tenv);
  const { epc, enb, ue } = network;
  const favour = async (cell: number, db: number): Promise<void> => {
    await enb.getRfemu(cell).setAttenuation(0);
    await enb.getRfemu(1 - cell).setAttenuation(db);
  };
  // A UE may attach to any cell that it can hear.
  await favour(0, enb.getRfemu(1).getMaxAttenuation());
  await attach(tenv, network);

  for (const cell of [1, 0]) {
    const before = await ue.getCounter('handover_success');
    await favour(cell, SPREAD);
    await tenv.wait(`a handover to cell ${cell}`, async () => (await ue.getCounter('handover_success')) > before);
    assertNoLoss(await ue.runNetnsWait('ping', pingCommand(epc.tunAddr(), 3)));
  }
  assert.equal(await ue.getCounter('reestablishment_attempts'), 0, 'the radio link never failed');
}
