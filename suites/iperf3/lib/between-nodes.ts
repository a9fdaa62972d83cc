import type { Direction } from '@cellrig/iperf3';
import type { TestEnv } from '@cellrig/runner';

/** What any wired link should carry. `iperf3cli.min_mbps` replaces it. */
const MIN_MBPS = 10;
/** What UDP offers: half of Fast Ethernet, so that a sound link drops nothing. */
const UDP_BITRATE = 50e6;

/** Measures the wire between two run nodes, which would otherwise be blamed on the radio. */
export async function measureBetweenNodes(tenv: TestEnv, direction: Direction): Promise<void> {
  const serverNode = await tenv.runNode();
  const server = await tenv.iperf3srv({ addr: serverNode.runAddr() });
  server.setRunNode(serverNode);
  await server.start();

  const client = server.createClient();
  client.setRunNode(await tenv.runNode());
  await client.measure({ direction, bitrate: UDP_BITRATE, minMbps: MIN_MBPS });
}
