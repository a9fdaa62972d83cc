import { expect, it } from '@jest/globals';
import { range } from '../coding/bits.js';
import { common, isRach, isSch, pdtch, sacch, sdcch, traffic } from './multiframe.js';

/** The frames of a period in which a block begins. */
const starts = (schedule, period) => range(period).filter((frame) => schedule(frame) === 0);

it.each([
  ['SDCCH/4', 0, [22, 37], [42, 57]],
  ['SDCCH/4', 3, [36, 0], [97, 10]],
  ['SDCCH/8', 0, [0, 15], [32, 47]],
  ['SDCCH/8', 7, [28, 43], [95, 8]],
])('has %s %d where TS 45.002 tables 3 and 4 have it', (kind, subslot, main, slow) => {
  const both = ({ downlink, uplink }, period) => [...starts(downlink, period), ...starts(uplink, period)];
  expect([both(sdcch({ kind, subslot }), 51), both(sacch({ kind, subslot }), 102)]).toEqual([main, slow]);
});

it.each([
  ['TCH/F', 0, 0, 12],
  ['TCH/F', 3, 0, 51],
  ['TCH/F', 7, 0, 103],
  ['TCH/H', 3, 0, 38],
  ['TCH/H', 6, 1, 103],
])(
  'begins the SACCH of a %s in timeslot %d, subslot %d, with frame %d of table 1',
  (kind, timeslot, subslot, frame) => {
    expect(starts(sacch({ kind, timeslot, subslot }).uplink, 104)).toEqual([frame]);
  },
);

it('gives no frame of a timeslot to two channels', () => {
  const lanes = (kind, count, main, way) =>
    range(count).flatMap((subslot) => [main, sacch].map((of) => of({ kind, subslot, timeslot: 3 })[way]));
  const only = (has) => (frame) => (has(frame) ? 0 : undefined);
  const timeslots = [
    [...lanes('SDCCH/4', 4, sdcch, 'downlink'), (frame) => common(frame, true), only(isSch)],
    [...lanes('SDCCH/4', 4, sdcch, 'uplink'), only((frame) => isRach(frame, true))],
    lanes('SDCCH/8', 8, sdcch, 'uplink'),
    lanes('TCH/H', 2, (tuning) => ({ uplink: traffic(tuning) }), 'uplink'),
  ];
  const users = (schedules) => range(26 * 102).map((frame) => schedules.filter((has) => has(frame) >= 0).length);
  // The downlink has the FCCH and an idle frame beside, and an SDCCH/8 has three idle frames.
  expect(timeslots.map((schedules) => [...new Set(users(schedules))].sort())).toEqual([[0, 1], [1], [0, 1], [1]]);
});

it('has twelve packet blocks in 52 frames', () => {
  expect(starts(pdtch, 52)).toEqual([0, 4, 8, 13, 17, 21, 26, 30, 34, 39, 43, 47]);
});
