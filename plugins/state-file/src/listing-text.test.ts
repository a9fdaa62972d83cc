import { execFileSync, spawnSync } from 'node:child_process';
import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parse } from 'yaml';
import { listingText } from './listing-text.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'\0\t\n\r "\'\\#:-,[{&*!\x7f\x85\xa0\u2028\u2029\ufeff\uffff') }),
  fc.constantFrom('on', 'No', 'null', '~', '<<', '=', '010', '1e3', '1:30', '2026-01-01', '_hash'),
);
// The yaml package takes even a quoted "<<" for a merge, so no resources.conf gives that key.
const mapping = (value) =>
  fc.dictionary(
    text.filter((key) => key !== '<<'),
    value,
    { minKeys: 1, maxKeys: 4, noNullPrototype: true },
  );
const { data } = fc.letrec((tie) => ({
  data: fc.oneof({ maxDepth: 2 }, text, fc.array(tie('data'), { maxLength: 3 }), mapping(tie('data'))),
}));
const listings = [
  {},
  ...fc.sample(mapping(fc.array(mapping(data), { minLength: 1, maxLength: 3 })), { seed: 1, numRuns: 100 }),
];
const texts = listings.map((classes) => listingText(new Map(Object.entries(classes))));

it('writes any entry so that YAML 1.1 gives it back', () => {
  expect(texts.map((one) => parse(one, { version: '1.1' }))).toEqual(listings);
});

const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import yaml']).status === 0);

(python ? it : it.skip)("and so does osmo-gsm-tester's reader, PyYAML", () => {
  const script =
    'import json, sys, yaml; json.dump([yaml.safe_load(t) for t in json.load(sys.stdin.buffer)], sys.stdout)';
  expect(JSON.parse(execFileSync(python, ['-c', script], { input: JSON.stringify(texts) }))).toEqual(listings);
});
