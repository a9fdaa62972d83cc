import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { directoryWith, driver, faultOf } from '../fixtures/lab.js';
import { bts, defineResourceClass, modem, types, z } from '../index.js';
import { loadRegistry, registryOf } from '../load.js';

const installed = (dir, name, code, manifest = {}) => ({
  [`${dir}/package.json`]: JSON.stringify({
    name,
    version: '1.0.0',
    type: 'module',
    cellrig: { plugin: './index.js' },
    peerDependencies: { '@cellrig/core': '^1.0.0' },
    ...manifest,
  }),
  [`${dir}/index.js`]: code,
});
const EMPTY = 'export default {};';

async function load(files, paths = []) {
  const dir = directoryWith(files);
  const warnings = [];
  const registry = await loadRegistry({
    searchDirs: ['lab', 'cli', 'absent'].map((name) => join(dir, name, 'node_modules')),
    paths: paths.map((path) => join(dir, path)),
    log: { err: (text) => warnings.push(text) },
  });
  return { found: registry.plugins.map(({ name, version }) => `${name} ${version}`), warnings };
}

it('finds plugins under any name, prefers the lab’s, and follows paths and nested dependencies', async () => {
  const files = {
    ...installed('lab/node_modules/@acme/pico', '@acme/pico', EMPTY, {
      version: '2.0.0',
      dependencies: { nested: '1' },
    }),
    ...installed('lab/node_modules/@acme/pico/node_modules/nested', 'nested', EMPTY),
    ...installed('cli/node_modules/@acme/pico', '@acme/pico', EMPTY),
    ...installed('cli/node_modules/other', 'other', EMPTY),
    ...installed('cli/node_modules/library', 'library', 'throw 1', { cellrig: undefined, keywords: ['cellrig'] }),
    'cli/node_modules/.package-lock.json': JSON.stringify({
      packages: {
        'node_modules/other': { peerDependencies: { '@cellrig/core': '^1.0.0' } },
        'node_modules/library': {},
      },
    }),
    ...installed('own', 'own', EMPTY),
  };
  expect(await load(files, ['own'])).toEqual({
    found: ['@acme/pico 2.0.0', 'nested 1.0.0', 'other 1.0.0', 'own 1.0.0'],
    warnings: [],
  });
});

it('names and skips a plugin that throws, is malformed or wants another core', async () => {
  const { found, warnings } = await load({
    ...installed('cli/node_modules/a', 'a', 'throw new Error("no licence")'),
    ...installed('cli/node_modules/b', 'b', EMPTY, { peerDependencies: { '@cellrig/core': '^99' } }),
    ...installed('cli/node_modules/c', 'c', 'export const plugin = {};'),
    ...installed('cli/node_modules/d', 'd', 'export default { config: [{ name: "x", schema: {} }] };'),
    ...installed('cli/node_modules/e', 'e', 'export default { counters: { "../x": {} } };'),
    ...installed('cli/node_modules/good', 'good', EMPTY),
  });
  expect(found).toEqual(['good 1.0.0']);
  expect(warnings).toEqual([
    'warning: skipping the plugin a: no licence',
    expect.stringMatching(/plugin b: it needs @cellrig\/core \^99, and this is 1\./),
    expect.stringContaining('plugin c: its default export'),
    expect.stringContaining('plugin d: the schema of "x"'),
    expect.stringContaining('plugin e: the name of its counter "../x"'),
  ]);
});

describe('two plugins', () => {
  const register = (a, b) =>
    registryOf([
      { name: 'one', plugin: a },
      { name: 'two', plugin: b },
    ]);
  const box = () => defineResourceClass()({ name: 'box', schema: z.object({}), identity: [] });
  const station = (type, keys) => ({ drivers: [driver(bts, type, keys)] });

  it.each([
    [station('x'), station('x'), 'both one and two claim the bts type "x"; remove one'],
    [
      { resourceClasses: [box()] },
      { resourceClasses: [box()] },
      'both one and two claim the resource class "box"; remove one',
    ],
    [{ counters: { nci: {} } }, { counters: { nci: {} } }, 'both one and two claim the counter "nci"; remove one'],
  ])('that clash are both named (%#)', (a, b, message) => {
    expect(register(a, b).conflicts()).toMatchObject([{ code: 'conflict', message }]);
  });

  it('that clash hinder only those who ask for the name', () => {
    const kind = register(station('x'), { drivers: [driver(bts, 'x'), driver(bts, 'y')] }).resourceClass('bts');
    expect(kind.driver('y').type).toBe('y');
    expect(faultOf(() => kind.driver('x')).code).toBe('conflict');
  });

  it('leave a type name free for use in two kinds', () => {
    const others = { drivers: [driver(bts, 'a', { gain: types.uint }), driver(modem, 'b', { gain: types.int })] };
    const registry = register(others, { drivers: [driver(bts, 'acme'), driver(modem, 'acme')] });
    expect(registry.sections.defaults.keys.has('acme')).toBe(true);
  });

  it('may share a key of one type', () => {
    const registry = register(station('x', { serial: types.str }), station('y', { serial: z.string().optional() }));
    expect(registry.resourceClass('bts').shape.keys.get('serial').owners).toEqual(['one', 'two']);
  });
});
