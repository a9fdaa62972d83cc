import { connectCall, hasAudio, measureAudio, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** One phone calls another, which rings, answers, stays on the line and hangs up. Phones that can, hear each other. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [caller, callee] = await network.attach([await tenv.modem(), await tenv.modem()]);

  const call = await connectCall(tenv, caller, callee);
  if (hasAudio(tenv, call)) await measureAudio(tenv, call, () => call.hold(1));
  else await call.hold(2);
  await call.hangUp(callee);
}
