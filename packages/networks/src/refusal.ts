import assert from 'node:assert/strict';
import type { Modem } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import type { GsmNetwork } from './gsm.js';

/**
 * Switches the phone on, and resolves once the network has refused it. The MSC is asked and the phone is not: a QMI
 * modem reports "registered" before the network has answered.
 */
export async function assertRefused(tenv: TestEnv, { msc }: GsmNetwork, phone: Modem): Promise<void> {
  const before = msc.timesRejected(phone);
  await phone.connect(msc.mccMnc());
  await tenv.wait(
    `the MSC answers ${phone.label()}`,
    async () => msc.timesRejected(phone) > before || (await msc.subscriberAttached(phone)),
  );
  assert.equal(await msc.subscriberAttached(phone), false, `the network let ${phone.label()} register`);
}
