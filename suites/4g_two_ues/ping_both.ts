import assert from 'node:assert/strict';
import { assertNoLoss, attach, pingCommand, startLteNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

/** Two UEs attach to one cell at once, and the core answers ten pings of ten from each, side by side. */
export default async function (tenv: TestEnv): Promise<void> {
  const ues = [await tenv.modem(), await tenv.modem()] as const;
  const network = await startLteNetwork(tenv, { ues });
  await Promise.all(ues.map((ue) => attach(tenv, { ...network, ue })));
  assert.notEqual(ues[0].getAssignedAddr(), ues[1].getAssignedAddr(), 'each UE has an address of its own');

  const pings = await Promise.all(ues.map((ue) => ue.runNetnsWait('ping', pingCommand(network.epc.tunAddr(), 10))));
  tenv.test().setKpis({ ping: { rtt_ms: pings.map(assertNoLoss) } });
}
