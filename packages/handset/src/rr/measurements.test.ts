import { expect, it } from '@jest/globals';
import { field, unpack } from '../codec/bit-array.js';
import { range } from '../coding/bits.js';
import { bytes } from '../fixtures/arbitraries.js';
import { Measurements } from './measurements.js';

const SYSTEM_INFORMATION_5 = 0x1d;
/** ARFCNs 1 to 10. */
const NEIGHBOURS = bytes('03ff'.padStart(32, '0'));
const cellOf = (arfcn, level, bsic = arfcn) => ({ arfcn, link: { bsic, level: () => level } });

/** By TS 44.018 10.5.2.20. A neighbour is its RXLEV, its place in the list and its BSIC. */
function read(results) {
  const bits = unpack(results, 128);
  const neighbour = (at) => [field(bits, at, 6), field(bits, at + 6, 5), field(bits, at + 11, 6)];
  return {
    list: bits[0],
    valid: !bits[9],
    rxlev: [field(bits, 2, 6), field(bits, 10, 6)],
    rxqual: [field(bits, 17, 3), field(bits, 20, 3)],
    neighbours: range(field(bits, 23, 3)).map((index) => neighbour(26 + 17 * index)),
  };
}

function among(...others) {
  const serving = cellOf(1, -60);
  return new Measurements(serving, undefined, () => [serving, ...others]);
}

it.each([
  [-60, 0, 50, 0],
  [-20, 0.003, 63, 1],
  [-109.5, 0.05, 0, 5],
  [-112, 0.3, 0, 7],
])('reports %d dBm and an error rate of %d as RXLEV %d and RXQUAL %d', (level, errorRate, rxlev, rxqual) => {
  const expected = { valid: true, rxlev: [rxlev, rxlev], rxqual: [rxqual, rxqual] };
  expect(read(among().results({ level, errorRate }))).toMatchObject(expected);
});

it('calls a report invalid if no burst has come', () => {
  expect(read(among().results(undefined)).valid).toBe(false);
});

it('reports the neighbours that are listed, audible and have told their BSIC, the strongest first', () => {
  const mute = { arfcn: 5, link: { level: () => -70 } };
  const measurements = among(cellOf(2, -90), cellOf(3, -111), cellOf(4, -70, 63), mute, cellOf(11, -60));
  expect(read(measurements.results()).neighbours).toEqual([]);
  measurements.learn(SYSTEM_INFORMATION_5, NEIGHBOURS);
  expect(read(measurements.results())).toMatchObject({
    list: 0,
    neighbours: [
      [40, 3, 63],
      [20, 1, 2],
    ],
  });
});

it('reports six at most, and names the list that it counts in', () => {
  const measurements = among(...range(8).map((index) => cellOf(2 + index, -80 + index)));
  measurements.learn(SYSTEM_INFORMATION_5, NEIGHBOURS.with(0, 0x10));
  const { list, neighbours } = read(measurements.results());
  expect([list, neighbours.map(([, , bsic]) => bsic)]).toEqual([1, [9, 8, 7, 6, 5, 4]]);
});
