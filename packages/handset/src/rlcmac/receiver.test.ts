import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { hex, octets } from '../codec/octets.js';
import { check } from '../fixtures/arbitraries.js';
import { Receiver } from './receiver.js';

/** Each frame takes three blocks, and is made of their numbers. */
const block = (index, final = false) => ({
  coding: 0,
  sequence: index % 128,
  final,
  pieces: [{ data: octets(index), last: index % 3 === 2 }],
});

test('frames come out once and in order, however the blocks in the window are lost and repeated', () => {
  const COUNT = 300;
  check(
    fc.property(fc.infiniteStream(fc.nat(63)), (picks) => {
      const receiver = new Receiver();
      const [frames, arrived] = [[], new Set()];
      for (let oldest = 0; oldest < COUNT;) {
        // Some are repetitions of blocks that have left the window.
        const offset = picks.next().value;
        for (const index of [oldest + offset, oldest - offset, oldest]) {
          if (index < 0 || index >= COUNT) continue;
          frames.push(...receiver.accept(block(index, index === COUNT - 1)));
          arrived.add(index);
          if (index >= oldest && arrived.has(oldest)) break;
        }
        while (arrived.has(oldest)) oldest++;
      }
      expect(hex(octets(...frames))).toBe(hex(octets(Array.from({ length: COUNT }, (_, index) => index))));
      expect([frames.length, receiver.acknowledgement().final]).toEqual([COUNT / 3, true]);
    }),
    20,
  );
});

test('an acknowledgement shows the gaps, and is final only without them', () => {
  const receiver = new Receiver();
  for (const each of [block(0), block(2), block(4, true)]) receiver.accept(each);
  const { final, start, received } = receiver.acknowledgement();
  expect([final, start, received.slice(-5)]).toEqual([false, 5, [true, false, true, false, true]]);
});
