import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';
import { DETACH_TIMER, LEEWAY, MINUTE, startNetwork, within } from './lib/network.ts';

/** Decibels at which nothing is heard. */
const OUT_OF_REACH = 200;
/** osmo-msc looks for silent phones only this often. */
const SWEEP = MINUTE;

/** The MSC detaches a phone that has gone silent when its timer ends, and keeps one that reports (TS 23.012 2.3). */
export default async function (tenv: TestEnv): Promise<void> {
  const network = await startNetwork(tenv);
  const { msc, bts } = network;
  const [silent, other] = await network.attach([await tenv.modem(), await tenv.modem()]);
  const test = tenv.test();

  assert.ok(tenv.modemCan(silent, 'attenuation'), `${silent.label()} has no attenuation to set`);
  silent.setAttenuation(bts, OUT_OF_REACH);
  const since = test.elapsedTime();
  const isDetached = async (): Promise<boolean> => !(await msc.subscriberAttached(silent));
  await tenv.wait(`the MSC detaches ${silent.label()}`, isDetached, within(DETACH_TIMER + SWEEP));

  const seconds = Math.round(test.elapsedTime() - since);
  test.setKpis({ detach_s: seconds });
  assert.ok(seconds >= DETACH_TIMER - LEEWAY, `the MSC gave up after ${seconds} s, and its timer is ${DETACH_TIMER} s`);
  await tenv.sleep(SWEEP);
  assert.ok(await msc.subscriberAttached(other), `the MSC has detached ${other.label()} too`);
}
