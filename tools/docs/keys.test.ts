import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { KEYS_PAGE, keysPage, keyTables } from './keys.js';

it('docs/keys.md is what "npm run docs" writes', async () => {
  expect(readFileSync(KEYS_PAGE, 'utf8')).toBe(await keysPage());
});

it('every key has a description', async () => {
  const bare = (await keyTables()).flatMap(({ heading, rows }) =>
    rows.filter((row) => !row.description).map(({ key }) => `${heading}: ${key}`),
  );
  expect(bare).toEqual([]);
});
