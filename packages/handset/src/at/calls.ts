import { Changes } from './changes.js';
import { addressType, CME, Refusal, Setting, textOf, type Commands, type Terminal } from './command.js';
import type { Call, Phone } from './phone.js';
import { information } from './syntax.js';

/** How long a command waits for the network to confirm. After that the outcome comes as an unsolicited result. */
const CONFIRM_SECONDS = 10;
const STATES = { active: 0, dialing: 2, alerting: 3, incoming: 4, waiting: 5, disconnected: undefined } as const;
const VOICE = 0;

/** By the cause of TS 24.008 10.5.4.11. */
const ENDINGS: Partial<Record<number, string>> = { 17: 'BUSY', 18: 'NO ANSWER', 19: 'NO ANSWER' };

/** Voice calls (TS 27.007 6 and 7). */
export function callCommands(phone: Phone, terminal: Terminal): Commands {
  const extendedRing = new Setting('+CRC', [0, 1]);
  const callerId = new Setting('+CLIP', [0, 1]);
  const callWaiting = new Setting('+CCWA', [0, 1]);
  const changes = new Changes();
  const lastStates = new Map<number, Call['state']>();
  /** The calls whose end is the answer to a command, and so no news. */
  const ending = new Set<number>();

  const calls = (): Call[] => phone.calls.filter(({ state }) => state !== 'disconnected');
  const stateOf = (id: number): Call['state'] | undefined => calls().find((call) => call.id === id)?.state;

  function announce({ id, state, number, cause }: Call, before: Call['state'] | undefined): void {
    if (state === 'incoming') {
      terminal.notify(extendedRing.value ? '+CRING: VOICE' : 'RING');
      if (callerId.value) terminal.notify(information('+CLIP', number, addressType(number)));
    } else if (state === 'waiting' && callWaiting.value) {
      terminal.notify(information('+CCWA', number, addressType(number), 1));
    } else if (state === 'disconnected' && !ending.has(id)) {
      // These are final results too. One that crossed a terminal's +CLCC, as it follows a set-up, would end that.
      if (before === 'active') terminal.notify('NO CARRIER');
      else terminal.notifyAfterResult(ENDINGS[cause ?? 0] ?? 'NO CARRIER');
    }
  }

  phone.on('call', (call) => {
    const before = lastStates.get(call.id);
    if (call.state === 'disconnected') lastStates.delete(call.id);
    else lastStates.set(call.id, call.state);
    if (call.state !== before) announce(call, before);
    changes.signal();
  });

  async function release(chosen: (call: Call) => boolean): Promise<void> {
    const ids = calls()
      .filter(chosen)
      .map(({ id }) => id);
    for (const id of ids) {
      ending.add(id);
      phone.hangUp(id);
    }
    await changes.until(() => ids.every((id) => stateOf(id) === undefined), CONFIRM_SECONDS);
    ending.clear();
  }

  const hangUp = (): Promise<void> => release(({ state }) => state !== 'waiting');

  return {
    '+CRC': extendedRing,
    '+CLIP': { set: callerId.set, test: callerId.test, read: () => information('+CLIP', callerId.value, 2) },
    '+CCWA': {
      read: callWaiting.read,
      test: callWaiting.test,
      set: (values) => {
        // A second value would ask the network about the subscription.
        if (values.length > 1) throw Refusal.equipment(CME.notSupported);
        callWaiting.set(values);
      },
    },
    D: {
      run: ([dialString]) => {
        // 6.2: without the semicolon it is a data call, and `I` would hide the caller.
        const number = /^(\+?[0-9*#]+)i?;$/.exec(textOf(dialString))?.[1];
        if (number === undefined) throw Refusal.equipment(CME.notSupported);
        phone.dial(number);
      },
    },
    A: {
      run: async () => {
        const ringing = calls().find(({ state }) => state === 'incoming');
        if (!ringing) throw Refusal.plain('NO CARRIER');
        phone.answer(ringing.id);
        await changes.until(() => stateOf(ringing.id) !== 'incoming', CONFIRM_SECONDS);
        if (stateOf(ringing.id) === undefined) throw Refusal.plain('NO CARRIER');
      },
    },
    H: { run: hangUp },
    '+CHUP': { run: hangUp, test: () => undefined },
    // 7.13: this interface holds no call, which leaves 0 (turn a waiting call down) and 1x (release call x).
    '+CHLD': {
      set: ([code]) => {
        if (code === 0) return release(({ state }) => state === 'waiting');
        if (typeof code !== 'number' || code < 11 || code > 17) throw Refusal.equipment(CME.notSupported);
        return release(({ id }) => id === code - 10);
      },
      test: () => '+CHLD: (0,1x)',
    },
    '+CLCC': {
      run: () =>
        calls().map(({ id, direction, state, number }) =>
          information(
            '+CLCC',
            id,
            Number(direction === 'incoming'),
            STATES[state],
            VOICE,
            0,
            number,
            addressType(number),
          ),
        ),
      test: () => undefined,
    },
  };
}
