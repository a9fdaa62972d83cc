import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { portsNeeded, wire } from './wiring.js';

function wired(ends) {
  const endpoints = [];
  const endpoint = (party) => `${party}:${endpoints.push(party)}`;
  return { ...wire(ends, endpoint), endpoints };
}

it('joins the radios directly when their carriers match', () => {
  const { enb, ue, mixer } = wired({ carriers: ['a'], ueCarriers: ['a'], antennas: 2 });
  expect(mixer).toBeUndefined();
  expect(enb).toEqual([
    { tx: 'enb:1', rx: 'ue:3' },
    { tx: 'enb:2', rx: 'ue:4' },
  ]);
  expect(ue).toEqual(enb.map(({ tx, rx }) => ({ tx: rx, rx: tx })));
});

it('adds up the cells of one frequency, and gives a cell on another one silence', () => {
  const { enb, ue, mixer } = wired({ carriers: ['a', 'b', 'a'], ueCarriers: ['a'], antennas: 1 });
  const heardBy = ({ rx }) => mixer.outputs.find(({ bind }) => bind === rx);
  expect(heardBy(ue[0])).toMatchObject({ sources: [enb[0].tx, enb[2].tx], silent: false });
  expect(enb.map((port) => heardBy(port).silent)).toEqual([false, true, false]);
});

it('gives every transmitter exactly one reader, within the ports that it asked for', () => {
  const frequency = fc.constantFrom('a', 'b', 'c');
  const ends = fc.record({
    carriers: fc.array(frequency, { minLength: 1, maxLength: 5 }),
    ueCarriers: fc.array(fc.option(frequency, { nil: undefined }), { minLength: 1, maxLength: 5 }),
    antennas: fc.constantFrom(1, 2),
  });
  fc.assert(
    fc.property(ends, (ends) => {
      const { enb, ue, mixer = { inputs: [], outputs: [] }, endpoints } = wired(ends);
      const bound = [...[...enb, ...ue].map(({ tx }) => tx), ...mixer.outputs.map(({ bind }) => bind)];
      const read = [...[...enb, ...ue].map(({ rx }) => rx), ...mixer.inputs];
      expect(read.toSorted()).toEqual(bound.toSorted());
      expect(endpoints).toHaveLength(portsNeeded(ends));
    }),
    { seed: 1 },
  );
});
