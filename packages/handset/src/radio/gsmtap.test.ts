import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { bytes, check, checkRobust, octet } from '../fixtures/arbitraries.js';
import { decodeGsmtap, encodeGsmtap } from './gsmtap.js';

it('gives back any block', () => {
  const block = fc.record({
    arfcn: fc.nat(1023),
    timeslot: fc.nat(7),
    type: octet,
    subslot: fc.nat(7),
    uplink: fc.boolean(),
    frame: fc.nat(2_715_647),
    data: fc.uint8Array({ maxLength: 23 }),
  });
  check(fc.property(block, (value) => expect(decodeGsmtap(encodeGsmtap(value))).toEqual(value)));
});

it('reads past a longer header, and ignores the PCS flag', () => {
  const block = decodeGsmtap(bytes('02050101 8202 3f3f 00000033 08000300 ffffffff 2b'));
  expect(block).toEqual({ arfcn: 514, timeslot: 1, type: 8, subslot: 3, uplink: false, frame: 51, data: bytes('2b') });
});

it('throws only Malformed', () => checkRobust(decodeGsmtap, ['02040101 0202 3f3f 00000033 08000300 2b']));
