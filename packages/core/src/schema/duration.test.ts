import { expect, it } from '@jest/globals';
import { parseDuration } from './duration.js';
import { types } from './value-types.js';

it.each(
  Object.entries({
    0: 0,
    50: 50,
    '0.2s': 0.2,
    '2m': 120,
    '1.5h': 5400,
    '1h30m': 5400,
    '2d': 172_800,
    '1d2h3m4s': 93_784,
  }),
)('reads %s, in a flag as in a file', (text, seconds) =>
  expect([parseDuration(text), types.duration.parse(text)]).toEqual([seconds, seconds]),
);

it.each(['', 'h', '1h30', '30m1h', '1h1h', '1h 30m', '-1s', '1w', '1.s', '1h\n'])('refuses %j', (text) => {
  expect([parseDuration(text), types.duration.safeParse(text).success]).toEqual([undefined, false]);
});
