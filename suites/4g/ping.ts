import { assertNoLoss, attach, pingCommand, startLteNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** The UE attaches, and the core answers ten pings of ten. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startLteNetwork(tenv);
  await attach(tenv, network);

  const ping = await network.ue.runNetnsWait('ping', pingCommand(network.epc.tunAddr(), 10));
  tenv.test().setKpis({ ping: { rtt_ms: assertNoLoss(ping) } });
}
