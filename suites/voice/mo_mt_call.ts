import { connectCall, startGsmNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** One phone calls another, which rings, answers, stays on the line and hangs up. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGsmNetwork(tenv);
  const [caller, callee] = await network.attach([await tenv.modem(), await tenv.modem()]);

  const call = await connectCall(tenv, caller, callee);
  await call.hold(2);
  await call.hangUp(callee);
}
