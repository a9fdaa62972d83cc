import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';
import { Workplace } from './workplace.js';

it('masks secrets when asked to and when the test ends, and never brings back an older text', async () => {
  const lab = createLab();
  const { context, close } = await lab.openContext();
  const workplace = await Workplace.open(context, context.localHost, 'program');
  const read = (file) => readFileSync(join(workplace.dir, file), 'utf8');

  await workplace.place('early', 'key: hush', ['hush']);
  expect(read('early')).toBe('key: hush');
  await workplace.mask();
  expect(read('early')).toBe('key: ***');

  await workplace.place('late', 'key: hush', ['hush']);
  await workplace.place('replaced', 'key: hush', ['hush']);
  await workplace.place('replaced', 'no key', ['hush']);
  expect(await close()).toEqual([]);
  expect([read('late'), read('replaced')]).toEqual(['key: ***', 'no key']);
  await lab.dispose();
});
