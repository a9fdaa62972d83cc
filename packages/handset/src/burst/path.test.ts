import { afterEach, expect, it, jest } from '@jest/globals';
import { keystreamOf } from '../ciphers/a5.js';
import { harden, range } from '../coding/bits.js';
import { HL, HU, PAYLOAD } from '../coding/interleaving.js';
import { TdmaFrame } from '../transceiver/tdma-frame.js';
import { normalBurst, payloadOf } from './formats.js';
import { Path } from './path.js';

const NOUGHTS = new Uint8Array(PAYLOAD);
const pathOf = (attenuation = 0, carrier = 600) => new Path({ carrier, timeslot: 2, tsc: 5 }, () => attenuation);

/** With a burst of noughts on its first carrier. */
function frameOf(number, tsc = 5) {
  const carriers = [600, 602].map((arfcn) => ({ arfcn, attenuation: 0 }));
  const frame = new TdmaFrame(number, carriers);
  frame.downlink[0][2] = { bits: normalBurst(NOUGHTS, tsc), attenuation: 0 };
  return frame;
}

/** What each carrier receives when the phone sends noughts. */
function uplinkOf(path, number = 0) {
  const frame = frameOf(number);
  path.transmit(frame, NOUGHTS, 0);
  return [0, 1].map((index) => frame.uplink(index)[2]);
}

afterEach(() => jest.restoreAllMocks());

it('hears only bursts with its training sequence', () => {
  expect([5, 4].map((tsc) => pathOf().receive(frameOf(0, tsc))?.length)).toEqual([PAYLOAD, undefined]);
});

it('ciphers each direction with its half of the keystream, and leaves the stealing flags', () => {
  const [path, keystream] = [pathOf(), keystreamOf(1, { kc: Uint8Array.from(range(8)) })];
  path.cipher(keystream);
  const payloads = [harden(path.receive(frameOf(99))), payloadOf(harden(uplinkOf(path, 99)[0].bits), 5)];
  expect(payloads.flatMap((bits) => [...bits].toSpliced(HL, 2))).toEqual([...keystream(99)]);
  expect(payloads.flatMap((bits) => [bits[HL], bits[HU]])).toEqual([0, 0, 0, 0]);
});

it('hops', () => {
  const path = pathOf(0, { hsn: 0, maio: 1, arfcns: [600, 602] });
  expect(range(4).map((frame) => uplinkOf(path, frame).findIndex(Boolean))).toEqual([1, 0, 1, 0]);
  expect(range(4).map((frame) => Boolean(path.receive(frameOf(frame))))).toEqual([false, true, false, true]);
});

it('sends with the power that it was told to', () => {
  const path = pathOf(20);
  const levels = [0, 5, 15].map((powerLevel) => uplinkOf(Object.assign(path, { powerLevel }))[0].level);
  expect(levels).toEqual([-73, -83, -103]);
});

it('measures a level that follows the attenuation, more wrong bits near the noise, and nothing below it', () => {
  let draws = 0;
  jest.spyOn(Math, 'random').mockImplementation(() => (++draws * Math.SQRT2) % 1);
  const measured = [0, 42, 48, 52, 53].map((attenuation) => {
    const path = pathOf(attenuation);
    for (const frame of range(100)) path.receive(frameOf(frame));
    return path.measure();
  });
  expect(measured).toEqual([
    { level: -60, errorRate: 0 },
    { level: -102, errorRate: 0 },
    { level: -108, errorRate: expect.closeTo(0.009, 2) },
    { level: -112, errorRate: expect.closeTo(0.102, 2) },
    undefined,
  ]);
});
