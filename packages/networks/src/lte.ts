import assert from 'node:assert/strict';
import type { Enb, Epc, Modem, Process } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';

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

export async function attach(tenv: TestEnv, { enb, ue }: LteNetwork): Promise<void> {
  await ue.connect(enb);
  await tenv.wait(`${ue.label()} is attached`, () => ue.isRegistered());
}

/** A ping that goes on until it has `count` replies. Without a deadline it would give up on a last one that is slow. */
export function pingCommand(addr: string, count: number): string[] {
  return ['ping', '-n', '-i', '0.2', '-c', String(count), '-w', '60', addr];
}

/** Fails unless the replies are those to the first requests, without a gap. Returns the mean round trip in ms. */
export function assertNoLoss(ping: Process): number {
  const output = ping.getStdout();
  const replies = [...output.matchAll(/icmp_seq=(\d+) .*time=([\d.]+) ms/g)];
  const answered = new Set(replies.map(([, sequence]) => Number(sequence)));
  assert.ok(answered.size > 0 && Math.max(...answered) === answered.size, `not every ping was answered:\n${output}`);
  return replies.reduce((sum, [, , ms]) => sum + Number(ms), 0) / replies.length;
}
