import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { Malformed } from '../errors.js';
import { bytes, check, checkRobust } from '../fixtures/arbitraries.js';
import { decodeFrame, encodeFrame, frameOf } from './frame.js';

const common = { sapi: fc.constantFrom(0, 3), poll: fc.boolean() };
const info = (minLength, maxLength = 20) => fc.uint8Array({ minLength, maxLength });
const of = (types, fields) =>
  fc.tuple(fc.constantFrom(...types), fc.record({ ...common, ...fields })).map((args) => frameOf(...args));
const frame = fc.oneof(
  of(['I'], { ns: fc.nat(7), nr: fc.nat(7), info: info(1) }),
  of(['I'], { ns: fc.nat(7), nr: fc.nat(7), info: info(20), more: fc.constant(true) }),
  of(['RR', 'RNR', 'REJ'], { nr: fc.nat(7), command: fc.boolean() }),
  of(['SABM', 'UA'], { info: info(0) }),
  of(['DM', 'DISC'], {}),
);

it('gives back any frame', () => {
  check(
    fc.property(frame, fc.constantFrom('phone', 'network'), (value, sender) =>
      expect(decodeFrame(encodeFrame(value, 23, sender), sender)).toEqual(value),
    ),
  );
});

it('sets the C/R bit by who sends', () => {
  expect(hex(encodeFrame(frameOf('SABM', { sapi: 3, poll: true }), 4, 'phone'))).toBe('0d3f012b');
  expect(hex(encodeFrame(frameOf('SABM', { sapi: 3, poll: true }), 4, 'network'))).toBe('0f3f012b');
  expect(hex(encodeFrame(frameOf('RR', { nr: 1 }), 4, 'phone'))).toBe('0321012b');
});

it.each([
  ['an extended address', '02 00 05 aa'],
  ['an I frame as a response', '01 00 05 aa'],
  ['an empty I frame', '03 00 01'],
  ['a length beyond the block', '03 00 55 aa'],
  ['a segment that is not full', '03 00 07 aa 2b'],
  ['an RR with information', '01 21 05 aa'],
  ['an unknown control field', '03 e3 01'],
])('refuses %s', (_, block) => {
  expect(() => decodeFrame(bytes(block), 'network')).toThrow(Malformed);
});

it('throws only Malformed', () =>
  checkRobust((block) => decodeFrame(block, 'network'), ['03 00 09 0521 2b', '01 73 01']));
