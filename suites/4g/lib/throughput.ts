import type { Direction } from '@cellrig/iperf3';
import { attach, startLteNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/**
 * Fills the link with iperf3, and demands a share of the cell's highest rate for half of the time. The UE's own count
 * is what is judged: it is per second on the air, and a simulated radio runs slower than the clock on the wall.
 */
export async function measureThroughput(tenv: TestEnv, direction: Direction): Promise<void> {
  const network = await startLteNetwork(tenv);
  const { epc, enb, ue } = network;
  await attach(tenv, network);

  const server = await tenv.iperf3srv({ addr: epc.tunAddr() });
  server.setRunNode(epc.runNode());
  await server.start();
  const client = server.createClient();
  client.setRunNode(ue.runNode());

  const links = direction === 'bi' ? ['dl', 'ul'] : [direction];
  const rates = links.map((link) => enb.ueMaxRate(link === 'dl', ue.numCarriers));
  // TCP takes many seconds to fill a link whose acknowledgements queue behind a full uplink.
  await client.measure({ direction, netns: ue.netns(), preferredProtocol: 'udp', bitrate: Math.max(...rates) });

  const share = Number(tenv.configSuiteSpecific().min_percent ?? 80) / 100;
  const limit = share * rates.reduce((sum, rate) => sum + rate);
  const metric = links.map((link) => `${link}_brate`).join('+');
  const window = Math.max(1, Math.floor(client.timeSec() / 2));
  tenv.log(await ue.verifyMetric(limit, 'max_rolling_avg', metric, 'gt', window));
}
