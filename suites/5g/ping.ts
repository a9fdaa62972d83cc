import { attach5g, ping5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The UE registers and gets a session, and the core answers five pings of five. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  await attach5g(tenv, gnb, ue);
  tenv.test().setKpis({ ping: { rtt_ms: await ping5g(ue, core) } });
}
