import { expect, it } from '@jest/globals';
import { bytes } from '../fixtures/arbitraries.js';
import { speechModeOf } from './channel-mode.js';

it.each([
  ['TCH/F', 0x01, '', { codec: 'FR' }],
  ['TCH/H', 0x01, '', { codec: 'HR' }],
  ['TCH/F', 0x21, '', { codec: 'EFR' }],
  ['TCH/H', 0x41, '20 05', { codec: 'AMR', activeSet: [0, 2], initial: 0 }],
  ['TCH/F', 0x41, '20 95', { codec: 'AMR', activeSet: [0, 2, 4, 7], initial: 1 }],
  ['TCH/F', 0x41, '2b 95', { codec: 'AMR', initial: 3 }],
])('has speech on a %s in mode %d with the rates "%s"', (kind, value, multirate, expected) => {
  expect(speechModeOf(kind, { value, multirate: bytes(multirate) })).toMatchObject(expected);
});

it.each([
  ['EFR at half rate', 'TCH/H', 0x21, ''],
  ['AMR without rates', 'TCH/F', 0x41, ''],
  ['five AMR rates', 'TCH/F', 0x41, '20 1f'],
  ['12.2 kbit/s at half rate', 'TCH/H', 0x41, '20 81'],
  ['a start outside the set', 'TCH/F', 0x41, '2a 05'],
])('does not have %s', (_, kind, value, multirate) => {
  expect(speechModeOf(kind, { value, multirate: bytes(multirate) })).toBe('unsupported');
});
