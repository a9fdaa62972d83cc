import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { Malformed } from '../errors.js';
import { bytes, check } from '../fixtures/arbitraries.js';
import { BitReader, BitWriter } from './bits.js';

test('fields of up to 32 bits are read as they were written', () => {
  const field = fc
    .integer({ min: 1, max: 32 })
    .chain((size) => fc.tuple(fc.integer({ min: 0, max: 2 ** size - 1 }), fc.constant(size)));
  check(
    fc.property(fc.array(field), (fields) => {
      const reader = new BitReader(fields.reduce((bits, each) => bits.uint(...each), new BitWriter()).finish());
      expect(fields.map(([, size]) => [reader.uint(size), size])).toEqual(fields);
    }),
  );
});

test('a block is filled with padding from the very next bit, which then reads as L', () => {
  const block = new BitWriter().uint(0b111, 3).finish(2);
  expect(hex(block)).toBe('eb2b');
  const reader = new BitReader(block);
  expect(Array.from({ length: 16 }, () => Number(reader.high())).join('')).toBe('1100000000000000');
});

test('optional and repeated fields follow their marks', () => {
  const reader = new BitReader(bytes('6f 80'));
  expect([reader.optional(3), reader.optional(2), reader.repeated(() => reader.uint(1))]).toEqual([
    undefined,
    2,
    [1, 1, 0],
  ]);
});

test('nothing is read past the end, or written past it', () => {
  expect(() => new BitReader(bytes('ff')).repeated(() => undefined)).toThrow(Malformed);
  expect(() => new BitWriter().uint(0, 9).finish(1)).toThrow('9 bits do not fit 1 octets');
});
