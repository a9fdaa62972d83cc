import { assertNoLoss, pingCommand } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';
import { startGprsNetwork, withDataConnection } from './lib/gprs.ts';

/** A modem gets a PDP context, and the GGSN's host answers ten pings of ten. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGprsNetwork(tenv);
  await withDataConnection(tenv, network, async (modem) => {
    const ping = await modem.runNetnsWait('ping', pingCommand(network.ggsn.addr(), 10));
    tenv.test().setKpis({ ping: { rtt_ms: assertNoLoss(ping) } });
  });
}
