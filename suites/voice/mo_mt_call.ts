import assert from 'node:assert/strict';
import { connectCall, hasAudio, measureAudio, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** One phone calls another, which rings, answers, stays on the line and hangs up. Phones that can, hear each other. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [caller, callee] = await network.attach([await tenv.modem(), await tenv.modem()]);

  const call = await connectCall(tenv, caller, callee);
  if (hasAudio(tenv, call)) {
    const { toCallee, toCaller } = await measureAudio(tenv, call, () => call.hold(1));
    const loss = Math.max(toCallee.lossPercent, toCaller.lossPercent);
    const limit = Number(tenv.configTestSpecific().max_loss_percent ?? 50);
    assert.ok(loss <= limit, `${loss.toFixed(1)} % of the speech is lost, and max_loss_percent is ${limit}`);
  } else await call.hold(2);
  await call.hangUp(callee);
}
