import { expect, it } from '@jest/globals';
import { RateCounters } from './rate-counters.js';

const DONE_0 = 'rate_ctr.abs.bts.0.ho:done';
const DONE_1 = 'rate_ctr.abs.bts.1.ho:done';

async function watch() {
  const daemon = { [DONE_0]: 4, [DONE_1]: 9 };
  const ctrl = { getIntVar: async (name) => daemon[name] };
  return { daemon, counters: await new RateCounters('bts', 'ho:done', [0, 1], 'abs', 0, ctrl).read() };
}

it('tells what has changed and keeps its own values', async () => {
  const { daemon, counters } = await watch();
  expect(await counters.changed()).toBe(false);
  daemon[DONE_1] += 2;
  expect(await counters.changed()).toBe(true);
  expect(counters.diff.str(', ', '', undefined, true)).toBe(`${DONE_1} = 2`);
  expect(counters.get(DONE_1)).toBe(9);
  expect(await counters.add(counters.diff).changed()).toBe(false);
  expect(counters.diff).toBeUndefined();
});

it('verifies the increments that a test expects', async () => {
  const { daemon, counters } = await watch();
  counters.inc('bts', 'ho:done');
  await expect(counters.verify()).rejects.toThrow(`1 of 2 rate counters differ:\n  ${DONE_0} is 4, expected 5`);
  daemon[DONE_0]++;
  await expect(counters.verify()).resolves.toBeUndefined();
});

it('fails an expectation of a counter that it does not have', () => {
  expect(() => new RateCounters().expect({ [DONE_0]: 0 })).toThrow('is not in the set, expected 0');
});
