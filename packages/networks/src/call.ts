import assert from 'node:assert/strict';
import type { Modem } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';

/** One phone's end of a call. */
export interface CallLeg {
  readonly modem: Modem;
  readonly id: string;
}

/** A call that both phones have as active. */
export interface OngoingCall {
  readonly caller: CallLeg;
  readonly callee: CallLeg;
  /** Fails if either phone loses the call in that time. */
  hold(seconds: number): Promise<void>;
  /** Resolves once the call is gone from both phones. */
  hangUp(phone: Modem): Promise<void>;
  ended(): Promise<void>;
}

/** Dials the number, which is the callee's unless given, and has the callee answer. */
export async function connectCall(
  tenv: TestEnv,
  caller: Modem,
  callee: Modem,
  number: string = callee.msisdn(),
): Promise<OngoingCall> {
  const outgoing = await caller.callDial(number);
  await tenv.wait(`the network puts ${caller.label()} through`, () => caller.callState(outgoing) !== 'dialing');
  assert.equal(caller.callState(outgoing), 'alerting', `the call from ${caller.label()} to ${number} does not ring`);

  const incoming = await callee.callWaitIncoming(caller);
  await callee.callAnswer(incoming);
  const states = (): string[] => [caller.callState(outgoing), callee.callState(incoming)];
  const isActive = (): boolean => states().every((state) => state === 'active');
  await tenv.wait('both phones have the call connected', () => isActive() || states().includes('disconnected'));
  assert.deepEqual(states(), ['active', 'active']);

  const ended = async (): Promise<void> => {
    await tenv.wait('the call is gone from both phones', () => states().every((state) => state === 'disconnected'));
  };
  return {
    caller: { modem: caller, id: outgoing },
    callee: { modem: callee, id: incoming },
    ended,
    async hold(seconds) {
      const dropped = await tenv.waitNoRaise('the call drops', () => !isActive(), { timeout: seconds });
      assert.ok(!dropped, `the call did not last ${seconds} s`);
    },
    async hangUp(phone) {
      await phone.callHangup(phone === caller ? outgoing : incoming);
      await ended();
    },
  };
}
