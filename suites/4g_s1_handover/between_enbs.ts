import assert from 'node:assert/strict';
import type { Enb } from '@cellrig/core';
import { assertNoLoss, attach, startLteNetwork, startPinging } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** In dB: above the offset of event A3, and so little that the weaker cell can still send its handover command. */
const SPREAD = 3;

const silence = (enb: Enb): Promise<void> => enb.getRfemu().setAttenuation(enb.getRfemu().getMaxAttenuation());

/** The core hands the UE to another eNodeB and back, and a ping goes on all the while. */
export default async function (tenv: TestEnv): Promise<void> {
  const [first, second] = [await tenv.enb(), await tenv.enb()];
  const network = await startLteNetwork(tenv, { enbs: [first, second] });
  const { ue } = network;
  // A UE may attach to any cell that it can hear.
  await silence(second);
  await attach(tenv, network);
  const ping = await startPinging(tenv, network);

  const handOver = async (source: Enb, target: Enb): Promise<void> => {
    const before = await ue.getCounter('handover_success');
    await target.getRfemu().setAttenuation(0);
    await source.getRfemu().setAttenuation(SPREAD);
    const done = async (): Promise<boolean> => (await ue.getCounter('handover_success')) > before;
    await tenv.wait(`a handover to ${target.label()}`, done);
    // From here on, only the target can carry a ping.
    await silence(source);
    await ping.answered(10);
  };
  await handOver(first, second);
  await handOver(second, first);

  tenv.test().setKpis({ ping: { rtt_ms: assertNoLoss(await ping.stop()) } });
  assert.equal(await ue.getCounter('reestablishment_attempts'), 0, 'the radio link never failed');
}
