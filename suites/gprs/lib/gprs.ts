import assert from 'node:assert/strict';
import type { Modem } from '@cellrig/core';
import { startGsmNetwork, type GsmElements, type GsmNetwork, type GsmOptions } from '@cellrig/networks';
import type { Ggsn, Sgsn } from '@cellrig/osmo-gprs';
import type { TestEnv } from '@cellrig/runner';

/** oFono's QMI driver asks for both address families whatever it is told, so the APN has to offer both. */
const APN = 'inet46';

export interface GprsNetwork extends GsmNetwork {
  readonly sgsn: Sgsn;
  readonly ggsn: Ggsn;
}

export interface GprsOptions extends Pick<GsmOptions, 'cells'> {
  /** Runs before anything starts: the place for settings and `editConfig`. */
  readonly configure?: (elements: GsmElements & Pick<GprsNetwork, 'cells' | 'sgsn' | 'ggsn'>) => unknown;
}

/** Starts a GSM network with packet service, and resolves when each cell can carry packets. */
export async function startGprsNetwork(tenv: TestEnv, { cells, configure }: GprsOptions = {}): Promise<GprsNetwork> {
  const ggsn = await tenv.ggsn();
  let sgsn = undefined as Sgsn | undefined;
  const network = await startGsmNetwork(tenv, {
    cells,
    async configure(elements) {
      sgsn = await tenv.sgsn(elements.hlr, ggsn);
      for (const cell of elements.cells) sgsn.btsAdd(cell);
      await configure?.({ ...elements, sgsn, ggsn });
    },
  });
  assert.ok(sgsn);

  await ggsn.start();
  await sgsn.start();
  for (const cell of network.cells) {
    await tenv.wait(`${cell.label()} is ready for its PCU`, () => cell.readyForPcu());
    await cell.pcu().start();
    await tenv.wait(`the SGSN has the PCU of ${cell.label()}`, () => sgsn?.bvcIsUnblocked(cell));
  }
  return { ...network, sgsn, ggsn };
}

/** Takes a modem as far as an IPv4 address in its namespace, and has it give that up again after `use`. */
export async function withDataConnection(
  tenv: TestEnv,
  network: GprsNetwork,
  use: (modem: Modem, addr: string) => Promise<void>,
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
  await use(modem, addr);
  await modem.deactivateContext(context);
}
