import { expect, it } from '@jest/globals';
import { TdmaFrame } from './tdma-frame.js';

const CARRIERS = [
  { arfcn: 10, attenuation: 0 },
  { arfcn: 12, attenuation: 4 },
  { arfcn: 14, attenuation: 0, muted: true },
];

/** The level that the station receives of bursts with these levels, and how many it has seen collide. */
function meet(...levels) {
  const frame = new TdmaFrame(0, CARRIERS);
  let collided = 0;
  for (const level of levels) frame.transmit(12, 3, { level });
  return [frame.uplink(1, (_, count) => (collided = count))[3]?.level, collided];
}

it('has a downlink on each carrier that is not muted', () => {
  const frame = new TdmaFrame(0, CARRIERS);
  for (const slots of frame.downlink) slots[3] = { attenuation: 2 };
  expect([10, 12, 14, 16].map((arfcn) => frame.receive(arfcn, 3)?.attenuation)).toEqual([2, 6, undefined, undefined]);
});

it('loses bursts that meet, unless one is 9 dB above the others together', () => {
  expect(meet(-110)).toEqual([-110, 0]);
  expect(meet(-60, -60)).toEqual([undefined, 2]);
  expect(meet(-70, -60)).toEqual([-60, 0]);
  expect(meet(-70, -60, -70)).toEqual([undefined, 3]);
});
