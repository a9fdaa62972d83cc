import type { Direction } from '@cellrig/iperf3';
import { attach5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** Runs iperf3 between the UE and the core's end of the tunnel. A lab sets its threshold with cfg-iperf3-threshold@. */
export async function measureThroughput(tenv: TestEnv, direction: Direction): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv);
  await attach5g(tenv, gnb, ue);

  const server = await tenv.iperf3srv({ addr: core.tunAddr() });
  server.setRunNode(core.runNode());
  await server.start();
  const client = server.createClient();
  client.setRunNode(ue.runNode());
  // UDP is offered a rate, or a simulated radio would queue all that the CPU can make.
  await client.measure({ direction, netns: ue.netns(), bitrate: 20e6, connectTimeout: 3 });
}
