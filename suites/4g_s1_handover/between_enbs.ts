import assert from 'node:assert/strict';
import type { Enb } from '@cellrig/core';
import { attach, startLteNetwork, startPinging } from '@cellrig/networks';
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
    // The handover itself may cost pings: srsUE does not repeat what the source had yet to acknowledge.
    const lastLost = Math.max(0, ...ping.lost());
    await ping.answered(10);
    const lostSince = ping.lost().filter((sequence) => sequence > lastLost);
    assert.deepEqual(lostSince, [], `${target.label()} loses no ping`);
  };
  await handOver(first, second);
  await handOver(second, first);

  tenv.test().setKpis({ ping: { lost: ping.lost().length } });
  assert.equal(await ue.getCounter('reestablishment_attempts'), 0, 'the radio link never failed');
}
