import assert from 'node:assert/strict';
import type { TestEnv } from '@cellrig/runner';
import { FAR, startTwoCells } from './lib/cells.ts';

/** An idle phone moves to the cell that has become better, by itself, and can be reached there. */
export default async function (tenv: TestEnv): Promise<void> {
  const { first, second, phones } = await startTwoCells(tenv);
  const [mover, other] = phones;

  mover.setAttenuation(first, FAR);
  mover.setAttenuation(second, 0);
  const hasMoved = (): boolean => mover.isServedBy(second) && mover.isRegistered();
  await tenv.wait(`${mover.label()} registers in the better cell`, hasMoved, { timeout: 40 });
  assert.ok(other.isServedBy(first), `${other.label()} has left its cell`);

  const sms = await other.smsSend(mover);
  await tenv.wait('a message reaches the phone there', () => mover.smsWasReceived(sms));
}
