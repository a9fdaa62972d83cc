import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { bytes, check, checkRobust, digits, gsmText, phoneNumber } from '../fixtures/arbitraries.js';
import { fromSeptets, fromUcs2, packSeptets, toSeptets, toUcs2, unpackSeptets } from './alphabet.js';
import { decodeIdentity, encodeIdentity, encodeLocationArea, readLocationArea } from './identity.js';
import { decodeNumber, encodeNumber } from './number.js';
import { hex, Reader } from './octets.js';

describe('the GSM alphabet', () => {
  it('has ASCII letters and digits in their ASCII places, and the rest where TS 23.038 puts them', () => {
    expect([...toSeptets('Az09 @£¡§¿à€')]).toEqual([
      0x41, 0x7a, 0x30, 0x39, 0x20, 0, 1, 0x40, 0x5f, 0x60, 0x7f, 0x1b, 0x65,
    ]);
    expect(toSeptets('ç')).toBeUndefined();
    expect(toSeptets('\x1b')).toBeUndefined();
  });

  it('reads an unknown extension as the default character', () => {
    expect(fromSeptets(Uint8Array.of(0x1b, 0x41, 0x1b, 0x1b, 0x42))).toBe('A B');
  });

  it('packs the low bits first', () => {
    expect(hex(packSeptets(toSeptets('*#100#')))).toBe('aa510c061b01');
  });

  it('gives back any text', () => {
    check(
      fc.property(gsmText(200), fc.string({ unit: 'binary' }), (gsm, unicode) => {
        const septets = toSeptets(gsm);
        expect(fromSeptets(unpackSeptets(packSeptets(septets), septets.length))).toBe(gsm);
        expect(fromUcs2(toUcs2(unicode))).toBe(unicode);
      }),
    );
  });
});

describe('numbers', () => {
  it('come back as they went', () => {
    expect(hex(encodeNumber('+12345'))).toBe('912143f5');
    check(fc.property(phoneNumber, (number) => decodeNumber(encodeNumber(number)) === number));
  });

  it('may have a presentation octet, or be withheld', () => {
    expect(decodeNumber(bytes('01 80 0110'))).toBe('1001');
    expect(decodeNumber(bytes('11 a3'))).toBe('');
  });

  it.each(['', '+', '12 34', '1'.repeat(21)])('refuse %j', (text) => {
    expect(() => encodeNumber(text)).toThrow(/is not a phone number/);
  });
});

describe('identities', () => {
  it('come back as they went', () => {
    const identity = fc.oneof(
      fc.record({ type: fc.constantFrom('imsi', 'imei', 'imeisv'), value: digits(6, 16) }),
      fc.record({ type: fc.constant('tmsi'), value: fc.integer({ min: 0, max: 2 ** 32 - 1 }) }),
      fc.constant({ type: 'none' }),
    );
    check(fc.property(identity, (value) => expect(decodeIdentity(encodeIdentity(value))).toEqual(value)));
    checkRobust(decodeIdentity, ['9910070000000071', 'f4c0ffee01']);
  });

  it('keep two-digit and three-digit network codes apart', () => {
    expect(hex(encodeLocationArea({ plmn: { mcc: '001', mnc: '01' }, lac: 2 }))).toBe('00f1100002');
    expect(hex(encodeLocationArea({ plmn: { mcc: '310', mnc: '410' }, lac: 2 }))).toBe('1300140002');
    const area = fc.record({ plmn: fc.record({ mcc: digits(3, 3), mnc: digits(2, 3) }), lac: fc.nat(0xffff) });
    check(fc.property(area, (value) => expect(readLocationArea(new Reader(encodeLocationArea(value)))).toEqual(value)));
  });
});

it('lists optional elements of every format, and keeps the first of two', () => {
  const elements = new Reader(bytes('d1 3407 5c020102 5c0103')).optional({ 0x34: 1 });
  expect([...elements].map(([tag, value]) => [tag, hex(value)])).toEqual([
    [0xd0, '01'],
    [0x34, '07'],
    [0x5c, '0102'],
  ]);
});
