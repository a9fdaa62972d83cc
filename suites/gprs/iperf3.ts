import type {} from '@cellrig/iperf3';
import type { TestEnv } from '@cellrig/runner';
import { startGprsNetwork, withDataConnection } from './lib/gprs.ts';

/** Bytes. Four timeslots of CS-4 carry them in 0.8 s, which is more than a round trip. */
const WINDOW = 8192;

/** Data flows up and then down. The rates become KPIs, and `iperf3cli.min_mbps` sets a floor for them. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGprsNetwork(tenv);
  const server = await tenv.iperf3srv();
  await server.start();
  await withDataConnection(tenv, network, async (modem) => {
    const client = server.createClient();
    for (const direction of ['ul', 'dl'] as const)
      await client.measure({ direction, netns: modem.netns(), window: WINDOW });
  });
}
