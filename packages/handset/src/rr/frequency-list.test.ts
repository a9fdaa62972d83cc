import { expect, it } from '@jest/globals';
import { bytes } from '../fixtures/arbitraries.js';
import { decodeFrequencyList, selectFrequencies } from './frequency-list.js';

// The expected values are what tshark makes of the same octets.
it.each([
  ['a bit map', '0800000000000000000100000000a001', [1, 14, 16, 49, 124]],
  ['a range of 1024', '84c81e5a33c7', [200, 332, 560, 722, 771, 0]],
  ['a range of 512', '8901a35e96d2b4', [515, 522, 656, 671, 747, 942]],
  ['a range of 256', '8b02c4719ae3', [517, 602, 638, 653, 690, 730]],
  ['a range of 128', '8d4b9c2e57a1', [663, 684, 691, 704, 728, 765, 773]],
  ['a variable bit map', '8f82500480', [772, 773, 775, 785, 788]],
])('reads a list as %s', (_, list, arfcns) => {
  expect(decodeFrequencyList(bytes(list.padEnd(32, '0')))).toEqual(arfcns);
});

it('picks a mobile allocation from its last bit on', () => {
  expect(selectFrequencies([1, 2, 3, 4, 5, 6, 7, 8, 0], bytes('01 05'))).toEqual([1, 3, 0]);
});
