import assert from 'node:assert/strict';
import type { Modem } from '@cellrig/core';
import { startGsmNetwork, type GsmNetwork } from '@cellrig/networks';
import type { Ggsn, Sgsn } from '@cellrig/osmo-gprs';
import type { TestEnv } from '@cellrig/runner';

/** oFono's QMI driver asks for both address families whatever it is told, so the APN has to offer both. */
const APN = 'inet46';

export interface GprsNetwork extends GsmNetwork {
  readonly sgsn: Sgsn;
  readonly ggsn: Ggsn;
}

/** Starts a GSM network with packet service, and resolves when the cell can carry packets. */
export async function startGprsNetwork(tenv: TestEnv): Promise<GprsNetwork> {
  const ggsn = await tenv.ggsn();
  let sgsn = undefined as Sgsn | undefined;
  const network = await startGsmNetwork(tenv, {
    async configure({ hlr, bts }) {
      sgsn = await tenv.sgsn(hlr, ggsn);
      sgsn.btsAdd(bts);
    },
  });
  assert.ok(sgsn);
  const { bts } = network;

  await ggsn.start();
  await sgsn.start();
  await tenv.wait('the station is ready for its PCU', () => bts.readyForPcu());
  await bts.pcu().start();
  await tenv.wait("the SGSN has the cell's PCU", () => sgsn?.bvcIsUnblocked(bts));
  return { ...network, sgsn, ggsn };
}

/** Takes a modem as far as an IPv4 address in its namespace, and has it give that up again after `use`. */
export async function withDataConnection(
  tenv: TestEnv,
  network: GprsNetwork,
  use: (modem: Modem) => Promise<void>,
): Promise<void> {
  const [modem] = await network.attach([await tenv.modem()]);
  // A lab's network is seldom the home of its SIMs.
  await modem.attach(true);
  await tenv.wait(`${modem.label()} is attached to GPRS`, () => modem.isAttached());
  const context = await modem.activateContext(APN);
  await modem.setupContextDataPlane(context);
  const addr = modem.getAssignedAddr();
  assert.ok(addr, `${modem.label()} has no IPv4 address`);
  tenv.log(`${modem.label()} has the address ${addr}`);
  await network.ggsn.assertRouteTo(addr);
  await use(modem);
  await modem.deactivateContext(context);
}
