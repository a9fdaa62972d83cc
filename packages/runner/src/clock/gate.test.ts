import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { Gate } from './gate.js';

it('lets equals in together, changes over when they have left, and lets nobody overtake', async () => {
  const events = [];
  const gate = new Gate((speed) => events.push(`speed ${speed}`));
  const visit = (name, speed) =>
    gate.within(speed, async () => {
      events.push(`${name} in`);
      await nextTurn();
      events.push(`${name} out`);
      if (name === 'c') throw new Error('a failure leaves too');
    });
  await Promise.allSettled([visit('a', 10), visit('b', 10), visit('c', 1), visit('d', 10)]);
  expect(events.join(', ')).toBe('speed 10, a in, b in, a out, b out, speed 1, c in, c out, speed 10, d in, d out');
});
