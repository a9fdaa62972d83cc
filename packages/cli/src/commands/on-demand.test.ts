import { afterAll, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';

const core = JSON.stringify(new URL('../../../core/dist/index.js', import.meta.url).href);
const plugin = (name, provides, declarations) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    name,
    type: 'module',
    cellrig: { plugin: 'index.js', provides },
  }),
  [`node_modules/${name}/index.js`]: `
    import { defineDriver, modem, types, z } from ${core};
    console.error('imported ${name}');
    const made = (value) => async () => ({ default: value });
    export default { ${declarations} };`,
});
const modemPlugin = (type) =>
  plugin(
    type,
    [`driver modem ${type}`, `section ${type}`],
    `drivers: [defineDriver(modem, { type: '${type}', schema: z.object({ ${type}_key: types.uint.optional() }) })]`,
  );

const lab = createLab({
  ...modemPlugin('listed'),
  ...modemPlugin('unused'),
  ...plugin(
    'called',
    ['factory vault'],
    `
    factories: { vault: made((context) => context.config({ name: 'vault', schema: z.object({ pin: types.password.default('0pen-sesame') }) }).pin) }`,
  ),
  ...plugin('released', undefined, ''),
  'resources.conf': 'modem: [{type: listed}]',
  'suites/s/suite.conf': 'resources: {modem: [{}]}',
  'suites/s/calls.js': 'export default async (tenv) => tenv.log("pin", await tenv.vault());',
  'suites/s/idle.js': 'export default () => {};',
  'scenarios/foreign.conf': 'modifiers: {modem: [{unused_key: 1}]}',
});
afterAll(() => lab.dispose());

const imported = ({ stderr }) => [...stderr.matchAll(/^imported (\w+)/gm)].map(([, name]) => name).sort();

it.each([
  ['plan -s s', ['listed', 'released']],
  ['status', ['listed', 'released']],
  ['run -s s -t idle', ['listed', 'released']],
  ['plan -s s:foreign', ['called', 'listed', 'released', 'unused']],
  ['check', ['called', 'listed', 'released', 'unused']],
  ['plugins', ['called', 'listed', 'released', 'unused']],
])('%s imports %j', async (command, names) => {
  const outcome = await lab.cellrig(command.split(' '));
  expect({ status: outcome.status, imported: imported(outcome) }).toEqual({ status: 0, imported: names });
});

it("a test's call imports the plugin, and the secret in its schema's default is masked", async () => {
  const run = await lab.run(['-s', 's', '-t', 'calls']);
  expect(imported(run)).toEqual(['called', 'listed', 'released']);
  expect(run.read('log')).toContain('pin ***');
});

it('check counts its warnings, among them a stale manifest, and --strict fails on them', async () => {
  const own = createLab({
    ...plugin('stale', [], 'counters: { nci: { lowest: 1, highest: 9 } }'),
    'resources.conf': 'modem: [{type: ofnoo}]',
  });
  const [plain, strict] = [await own.cellrig(['check']), await own.cellrig(['check', '--strict'])];
  await own.dispose();
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringMatching(/no faults, 2 warnings\n$/) });
  expect(plain.stderr).toContain('stale: cellrig.provides in its package.json lacks "counter nci"');
  expect(strict.status).toBe(2);
});
