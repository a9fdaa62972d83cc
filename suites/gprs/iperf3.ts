import type {} from '@cellrig/iperf3';
import type { TestEnv } from '@cellrig/runner';
import { startGprsNetwork, withDataConnection } from './lib/gprs.ts';

/** Data flows up and then down. The rates become KPIs, and `iperf3cli.min_mbps` sets a floor for them. */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startGprsNetwork(tenv);
  const server = await tenv.iperf3srv();
  await server.start();
  await withDataConnection(tenv, network, async (modem) => {
    const client = server.createClient();
    await client.measure({ direction: 'ul', netns: modem.netns() });
    await client.measure({ direction: 'dl', netns: modem.netns() });
  });
}
