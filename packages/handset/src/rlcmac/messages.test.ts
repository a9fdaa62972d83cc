import { expect, test } from '@jest/globals';
import { hex } from '../codec/octets.js';
import { bytes, checkRobust } from '../fixtures/arbitraries.js';
import { FROM_PCU, SI_13, TLLI } from '../fixtures/pcu-blocks.js';
import { decodeImmediateAssignment } from './assignments.js';
import { radioAccessCapability } from './capability.js';
import { readCellOptions } from './cell-options.js';
import { decodeControl } from './control-messages.js';
import { reply } from './control-replies.js';
import { decodeDownlinkData } from './data-block.js';
import { blockAfter } from './timeslots.js';

const frequency = { tsc: 7, carrier: 514 };
const control = (block) => decodeControl(bytes(block).subarray(1));

test('an immediate assignment gives an uplink, a single block or a downlink', () => {
  const decode = (block) => decodeImmediateAssignment(bytes(block), 8625);
  const usfs = new Map([[7, 0]]);
  expect(decode(FROM_PCU.onePhase)).toMatchObject({
    type: 'uplink',
    tfi: 1,
    usfs,
    coding: 1,
    tlliCoding: 1,
    frequency,
  });
  expect(decode(FROM_PCU.singleBlock)).toEqual({ type: 'single-block', timeslot: 7, frame: 8636, frequency });
  expect(decode(FROM_PCU.immediateDownlink)).toMatchObject({ type: 'downlink', tlli: TLLI, tfi: 0, timeslots: [7] });
  expect(decode('2d063f0320e2021d01aa00002b')).toBeUndefined();
});

test("a single block's time is found late in the hyperframe too", () => {
  expect(decodeImmediateAssignment(bytes(FROM_PCU.singleBlock), 63 * 42432 + 8625).frame).toBe(63 * 42432 + 8636);
});

test('control messages tell whom they are for, and what', () => {
  const to = { by: 'tlli', value: TLLI };
  expect(control(FROM_PCU.downlinkAssignment)).toEqual([
    { type: 'downlink', to, tfi: 0, timeslots: [6, 7], afterRelease: false, frequency },
  ]);
  expect(control(FROM_PCU.uplinkAssignment)).toMatchObject([
    { type: 'uplink', to, tfi: 2, usfs: new Map([[7, 1]]), coding: 3 },
  ]);
  const [ack] = control(FROM_PCU.finalAck);
  expect(ack).toMatchObject({
    to: { by: 'uplink', value: 1 },
    final: true,
    start: 2,
    coding: 3,
    tlli: TLLI,
    mayRenew: true,
  });
  expect(ack.received.slice(-3)).toEqual([false, true, true]);
  expect(control(FROM_PCU.page)).toEqual([{ type: 'page', identity: { type: 'tmsi', value: 0xa66f45b8 }, needed: 0 }]);
});

test('a data block is cut where its frames end', () => {
  const { coding, sequence, pieces } = decodeDownlinkData(bytes(FROM_PCU.twoFrames));
  expect([coding, sequence]).toEqual([1, 12]);
  expect(pieces.map(({ data, last }) => [hex(data), last])).toEqual([
    ['270e8080210a0200000a810664610601d9484b', true],
    ['43fb01001601f41a05df', false],
  ]);
});

test('SI 13 has the timers', () => {
  expect(readCellOptions(bytes(SI_13))).toEqual({ assignmentWait: 2, releaseWait: 1.5, countdownFrom: 15 });
});

// osmo-pcu accepted these, and tshark finds multislot class 12 and the GSM 1800 band in the request.
test('the replies are those of TS 44.060', () => {
  const capability = radioAccessCapability(514, (algorithm) => [1, 3].includes(algorithm));
  const ack = { final: false, start: 1, received: Array(64).fill(true) };
  const blocks = [
    reply.controlAck(TLLI),
    reply.downlinkAck(0, ack, { octets: 17, signalling: true }),
    reply.resourceRequest(TLLI, capability, { octets: 25, signalling: true }),
  ];
  expect(blocks.map((block) => hex(block).replace(/(2b)+$/, ''))).toEqual([
    '4005f3c25c5b',
    '4008003ffffffffffffffff010011fc0000b',
    '40165f3c25c5a688e805600800800cbf00',
  ]);
});

test('radio blocks skip the idle frames and wrap with the hyperframe', () => {
  expect([blockAfter(0), blockAfter(8), blockAfter(47), blockAfter(4, 3), blockAfter(2715643)]).toEqual([
    4, 13, 52, 17, 0,
  ]);
});

test('damaged blocks are malformed, and nothing worse', () => {
  const { onePhase, singleBlock, immediateDownlink, identityRequest, twoFrames, ...controls } = FROM_PCU;
  checkRobust((data) => decodeImmediateAssignment(data, 0), [onePhase, singleBlock, immediateDownlink]);
  checkRobust((data) => decodeControl(data.subarray(1)), Object.values(controls));
  checkRobust(decodeDownlinkData, [identityRequest, twoFrames]);
  checkRobust(readCellOptions, [SI_13]);
});
