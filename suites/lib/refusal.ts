import assert from 'node:assert/strict';
import type { Modem } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import type { GsmNetwork } from './network.ts';

/** Switches the phone on, and resolves once the network has refused it. */
export async function assertRefused(tenv: TestEnv, { msc }: GsmNetwork, phone: Modem): Promise<void> {
  const register = async (): Promise<void> => {
    await phone.connect(msc.mccMnc());
    await tenv.wait(`the network answers ${phone.label()}`, () => phone.isRegistered());
  };
  await assert.rejects(register, { code: 'rejected' }, `the network let ${phone.label()} register`);
  assert.equal(await msc.subscriberAttached(phone), false);
}
