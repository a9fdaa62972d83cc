import { expect, it } from '@jest/globals';
import { binomialTail, fisher, median, spread } from './statistics.js';

it('gives the tails that counting gives', () => {
  expect(binomialTail(8, 10, 0.5)).toBeCloseTo((45 + 10 + 1) / 1024, 12);
  expect(binomialTail(1, 100, 0.01)).toBeCloseTo(1 - 0.99 ** 100, 12);
  expect([binomialTail(0, 5, 0.1), binomialTail(6, 5, 0.1), binomialTail(5, 5, 1)]).toEqual([1, 0, 1]);
  // Of the 70 ways to put 4 hits among 8, 16 put 3 into the first half, and one all.
  expect(fisher({ hits: 3, of: 4 }, { hits: 1, of: 4 })).toBeCloseTo(17 / 70, 12);
  expect(fisher({ hits: 0, of: 4 }, { hits: 4, of: 4 })).toBeCloseTo(1, 12);
  expect(fisher({ hits: 9, of: 9 }, { hits: 0, of: 0 })).toBeCloseTo(1, 12);
});

it('is not moved by an outlier', () => {
  expect([median([10, 9, 1e9, 11]), median([3])]).toEqual([10.5, 3]);
  expect(spread([1, 2, 3, 4, 1e9])).toBeCloseTo(2 / 1.349);
});
