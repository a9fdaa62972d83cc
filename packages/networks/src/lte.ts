import type { Enb, Epc, Modem } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import { pingCommand } from './ping.js';

export interface LteNetwork {
  readonly epc: Epc;
  readonly enb: Enb;
  readonly ue: Modem;
}

/** In place of the next reserved eNodeB and UE. Each UE becomes a subscriber, and can hear each eNodeB. */
export interface LteOptions {
  readonly enbs?: readonly Enb[];
  readonly ues?: readonly Modem[];
}

/** Starts a core and eNodeBs, for UEs that are still switched off. Resolves to the first of each. */
export async function startLteNetwork(tenv: TestEnv, options: LteOptions = {}): Promise<LteNetwork> {
  const epc = await tenv.epc();
  const [enb = await tenv.enb(), ...moreEnbs] = options.enbs ?? [];
  const [ue = await tenv.modem(), ...moreUes] = options.ues ?? [];
  const enbs = [enb, ...moreEnbs];

  for (const subscriber of [ue, ...moreUes]) {
    await epc.subscriberAdd(subscriber);
    for (const station of enbs) station.ueAdd(subscriber);
  }
  await epc.start();
  for (const station of enbs) {
    await station.start(epc);
    await tenv.wait(`${station.label()} is connected to the core`, () => epc.enbIsConnected(station));
  }
  return { epc, enb, ue };
}

/** Switches the UE on, and resolves when its bearer carries packets both ways. */
export async function attach(tenv: TestEnv, { epc, enb, ue }: LteNetwork): Promise<void> {
  await ue.connect(enb);
  await tenv.wait(`${ue.label()} is attached`, () => ue.isRegistered());
  // TS 23.401 5.3.2.1: the UE is done at step 21, and the gateway learns where to send its downlink at step 23.
  await ue.runNetnsWait('first_ping', pingCommand(epc.tunAddr(), 1));
}
