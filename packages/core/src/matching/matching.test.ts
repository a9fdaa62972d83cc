import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { EntryIndex } from './entry-index.js';
import { matches } from '../tree/match.js';
import { fromLiteral } from '../tree/tree.js';
import { assign } from './matching.js';

function bruteForce(candidates, taken = []) {
  if (taken.length === candidates.length) return taken;
  for (const entry of candidates[taken.length]) {
    const picks = !taken.includes(entry) && bruteForce(candidates, [...taken, entry]);
    if (picks) return picks;
  }
  return undefined;
}

// Some requests share one list, as those do that are alike.
const problems = fc
  .array(fc.subarray([0, 1, 2, 3, 4, 5, 6]), { minLength: 1, maxLength: 7 })
  .chain((lists) => fc.oneof(fc.subarray(lists), fc.array(fc.constantFrom(...lists), { maxLength: 7 })));

it('makes the pick that trying all assignments in pool order makes', () => {
  fc.assert(
    fc.property(problems, (candidates) => {
      expect(assign(candidates).picks).toEqual(bruteForce(candidates));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('proves a refusal with requests that have too few entries between them', () => {
  fc.assert(
    fc.property(problems, (candidates) => {
      const { shortage } = assign(candidates);
      fc.pre(shortage !== undefined);
      expect(new Set(shortage.requests.flatMap((request) => candidates[request]))).toEqual(new Set(shortage.entries));
      expect(shortage.entries.length).toBeLessThan(shortage.requests.length);
    }),
    { seed: 2, numRuns: 500 },
  );
});

it('finds through the index the entries that match', () => {
  const item = fc
    .record(
      {
        type: fc.constantFrom('a', 'b'),
        features: fc.subarray(['x', 'y']),
        list: fc.array(fc.record({ n: fc.nat(1) }), { maxLength: 2 }),
      },
      { requiredKeys: [] },
    )
    .map((value) => fromLiteral(value, { file: 'test' }));
  fc.assert(
    fc.property(
      fc.array(item, { maxLength: 4 }),
      fc.array(item, { maxLength: 70, size: 'max' }),
      (requests, entries) => {
        const expected = requests.map((request) =>
          [...entries.keys()].filter((index) => matches(request, entries[index])),
        );
        expect(new EntryIndex(entries).candidates(requests)).toEqual(expected);
      },
    ),
    { seed: 3, numRuns: 100 },
  );
});
