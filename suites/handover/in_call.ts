import assert from 'node:assert/strict';
import { connectCall, measureAudio } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import { FAR, handovers, startTwoCells } from './lib/cells.ts';

const STEP = 3;

/** In a call, one phone's cell fades and the other rises, until the BSC hands the phone over. The speech goes on. */
export default async function (tenv: TestEnv): Promise<void> {
  const { network, first, second, phones } = await startTwoCells(tenv);
  const [mover, other] = phones;
  const call = await connectCall(tenv, mover, other);

  const { toCallee, toCaller } = await measureAudio(tenv, call, async () => {
    assert.equal(await handovers(network, 'completed'), 0, 'the BSC has handed a phone over that had not moved');
    for (let way = STEP; way <= FAR; way += STEP) {
      mover.setAttenuation(first, way);
      mover.setAttenuation(second, FAR - way);
      await call.hold(0.25);
    }
    await tenv.wait('the BSC completes a handover', async () => (await handovers(network, 'completed')) > 0, {
      timeout: 30,
      explain: async () => `${await handovers(network, 'failed')} have failed`,
    });
  });
  assert.ok(mover.isServedBy(second), `${mover.label()} is not in the cell that has become better`);
  assert.ok(other.isServedBy(first), `${other.label()} has left its cell`);
  const gap = Math.round(Math.max(toCallee.longestGap, toCaller.longestGap));
  tenv.test().setKpis({ ...tenv.test().kpis(), handover: { gap_ms: gap } });
  await call.hangUp(mover);
}
