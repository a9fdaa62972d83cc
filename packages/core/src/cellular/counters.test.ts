import { expect, it } from '@jest/globals';
import { successor } from '../state/counters.js';
import { counters } from './counters.js';

it.each([
  ['msisdn', '0099', 1, '0100'],
  ['msisdn', '9999', 1, '10000'],
  ['msisdn', '491234567890123', 1, '491234567890124'],
  ['lac', '65535', 1, '1'],
  ['rac', '255', 1, '1'],
  ['cellid', '65535', 1, '0'],
  ['bvci', '65535', 1, '2'],
  ['bvci', '0', 1, '2'],
  ['zmq_port', '2194', 4, '2198'],
  ['zmq_port', '2196', 3, '2000'],
])('%s after %s, for %d, is %s', (counter, last, count, next) => {
  expect(successor(counter, counters[counter], last, count)).toBe(next);
});

it('refuses a value that the stores could not read back', () => {
  expect(() => successor('msisdn', counters.msisdn, '9'.repeat(15))).toThrow(
    'the counter msisdn gives "1000000000000000"',
  );
});
