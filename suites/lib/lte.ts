import assert from 'node:assert/strict';
import type { Enb, Epc, Modem, Process } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';

export interface LteNetwork {
  readonly epc: Epc;
  readonly enb: Enb;
  readonly ue: Modem;
}

/** Starts a core and an eNodeB for one UE, which is still switched off. */
export async function startLteNetwork(tenv: TestEnv): Promise<LteNetwork> {
  const epc = await tenv.epc();
  const enb = await tenv.enb();
  const ue = await tenv.modem();

  await epc.subscriberAdd(ue);
  await epc.start();
  enb.ueAdd(ue);
  await enb.start(epc);
  await tenv.wait('the eNodeB is connected to the core', () => epc.enbIsConnected(enb));
  return { epc, enb, ue };
}

export async function attach(tenv: TestEnv, { enb, ue }: LteNetwork): Promise<void> {
  await ue.connect(enb);
  await tenv.wait('the UE is attached', () => ue.isRegistered());
}

/** A ping that allows its first reply the time to wake an idle UE. */
export const pingCommand = (addr: string, count: number): string[] => [
  ...['ping', '-n', '-i', '0.2'],
  ...['-c', String(count), '-W', '30', addr],
];

/** Fails unless every request was answered. Returns the mean round trip in ms. */
export function assertNoLoss(ping: Process): number {
  const output = ping.getStdout();
  const [, sent, received] = /(\d+) packets transmitted, (\d+) (?:packets )?received/.exec(output) ?? [];
  assert.ok(sent !== undefined && sent === received, `not every ping was answered:\n${output}`);
  return Number(/ = [\d.]+\/([\d.]+)\//.exec(output)?.[1]);
}
