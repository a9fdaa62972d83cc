import assert from 'node:assert/strict';
import type { Bts, Modem, TerminalWith } from '@cellrig/core';
import { startGsmNetwork, type GsmNetwork } from '@cellrig/networks';
import type {} from '@cellrig/osmo-core';
import type { TestEnv } from '@cellrig/runner';

/** Decibels at which a cell is still heard well, and clearly the worse of two. */
export const FAR = 24;

export type Phone = Modem & TerminalWith<'attenuation'>;

export interface TwoCells {
  readonly network: GsmNetwork;
  /** Where the phones have registered. */
  readonly first: Bts;
  /** `FAR` from both. */
  readonly second: Bts;
  readonly phones: readonly [Phone, Phone];
}

/** A BSC with two cells, which hands calls over as the phones' measurements suggest. */
export async function startTwoCells(tenv: TestEnv): Promise<TwoCells> {
  const network = await startGsmNetwork(tenv, {
    cells: 2,
    configure({ mgwBsc }) {
      // The old station makes up speech until its channel is released. Let through, that drowns the new one's for 2 s.
      mgwBsc.editConfig((text) => `${text}mgcp\n rtp-accept-all 0\n`);
    },
  });
  const [first, second] = network.cells;
  assert.ok(first && second);
  // By default the BSC averages over ten reports and compares at every sixth, which only makes the test longer.
  await network.bsc.vty.cmds(
    ...['enable', 'configure terminal', 'network', 'handover 1', 'handover algorithm 1'],
    ...['handover1 window rxlev averaging 3', 'handover1 window rxlev neighbor averaging 3'],
    ...['handover1 power budget interval 1', 'end'],
  );
  const phone = async (): Promise<Phone> => {
    const modem = await tenv.modem();
    assert.ok(tenv.modemCan(modem, 'attenuation'), `${modem.label()} has no attenuation to set`);
    modem.setAttenuation(second, FAR);
    return modem;
  };
  const phones = await network.attach([await phone(), await phone()]);
  for (const each of phones)
    await tenv.wait(`${each.label()} is in the nearer cell`, () => each.isServedBy(first), { timeout: 20 });
  return { network, first, second, phones };
}

/** How many of the BSC's handovers have ended like this. */
export async function handovers({ bsc }: GsmNetwork, outcome: 'completed' | 'failed'): Promise<number> {
  return Number(await bsc.ctrl.getVar(`rate_ctr.abs.bsc.0.handover:${outcome}`));
}
