import { expect, it } from '@jest/globals';
import { hex } from '../codec/octets.js';
import { bytes, checkRobust } from '../fixtures/arbitraries.js';
import { decodeDownlink, encodeUplink } from './trxd.js';

const BITS = '0001'.repeat(74);
const FRAME = '00012345';
const VERSION_0 = `03 ${FRAME} 06 ${BITS}`;
/** Three bursts, of which the second is in 8-PSK. */
const VERSION_2 = `20800000 00000000 ${FRAME} ${BITS} 01802000 00000000 ${BITS.repeat(3)} 03000006 00000000 ${BITS}`;

it.each([0, 1])('reads the one burst of a datagram of version %d', (version) => {
  const { frame, bursts } = decodeDownlink(bytes(version + VERSION_0.slice(1)));
  expect([frame, Object.entries(bursts)]).toEqual([0x12345, [['3', { attenuation: 6, bits: bytes(BITS) }]]]);
});

it('reads the GMSK bursts of a batch', () => {
  const { frame, bursts } = decodeDownlink(bytes(VERSION_2));
  expect([frame, Object.keys(bursts), bursts[3]]).toEqual([0x12345, ['0', '3'], { attenuation: 6, bits: bytes(BITS) }]);
});

it.each([
  [`33 ${FRAME} 06 ${BITS}`, 'TRXD has no version 3'],
  [`03 00297000 06 ${BITS}`, 'there is no frame 2715648'],
])('refuses a datagram that makes no sense', (datagram, reason) => {
  expect(() => decodeDownlink(bytes(datagram))).toThrow(reason);
});

it('throws only Malformed', () => checkRobust(decodeDownlink, [VERSION_0, VERSION_2]));

const SOFT = '00fe'.repeat(74);
const idle = (...timeslots) => timeslots.map((timeslot) => `1${timeslot} ${FRAME} 720000 80 0000`);

it.each([
  [0, [`01 ${FRAME} 500000 ${SOFT}`]],
  [1, [...idle(0), `11 ${FRAME} 500000 07 012c ${SOFT}`, ...idle(2, 3, 4, 5, 6, 7)]],
  [
    2,
    [
      `208180 720000 0000 ${FRAME} 018107 500000 012c ${SOFT}` +
        [2, 3, 4, 5, 6].map((timeslot) => `0${timeslot}8180 720000 0000`).join('') +
        '070180 720000 0000',
    ],
  ],
])('writes a frame in version %d', (version, expected) => {
  const burst = {
    bits: Int8Array.from({ length: 148 }, (_, at) => (at % 2 ? -1 : 1)),
    level: -80,
    quality: 30,
    tsc: 7,
  };
  const datagrams = encodeUplink(version, 1, 0x12345, [undefined, burst]);
  expect(datagrams.map(hex)).toEqual(expected.map((text) => text.replaceAll(' ', '')));
});
