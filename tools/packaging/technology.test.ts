// A technology that cellrig has never heard of, built outside the checkout against the packages' declarations.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance, createLab } from '@cellrig/testkit';
import { ROOT } from './packed.js';

const SKY = 'node_modules/@toy/sky';
const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'], skipLibCheck: true };
const lab = createLab({
  'package.json': '{ "type": "module" }',
  'main.conf': 'state_dir: state\nsuites_dir: [suites, npm:@toy/sky]\nreporters: [logbook]',
  'defaults.conf': 'logbook: {file: night.txt}',
  'resources.conf': `
dish: [{label: roof, type: udp, addr: 127.0.77.1}, {label: yard, type: udp, addr: 127.0.77.2}]
modem: [{label: usb, path: /usb}, {label: beeper, type: pager, features: [satellite], path: {hops: 2}}]`,
  [`${SKY}/tsconfig.json`]: JSON.stringify({
    compilerOptions: { ...compilerOptions, rootDir: '.', outDir: 'out', paths: { '@toy/sky': ['./src/index.ts'] } },
    include: ['src', 'suites'],
  }),
});

beforeAll(async () => {
  const sky = lab.path(SKY);
  cpSync(join(ROOT, 'tools/packaging/fixtures/sky'), sky, { recursive: true });
  renameSync(join(sky, 'manifest.json'), join(sky, 'package.json'));
  for (const name of ['@cellrig', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), lab.path('node_modules', name));
  const { status, stdout } = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd: sky, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  renameSync(join(sky, 'out/src'), join(sky, 'dist'));
  expect(await lab.cellrig(['manifest', '--check', sky])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('out of date'),
  });
  expect(await lab.cellrig(['manifest', sky])).toMatchObject({ status: 0, stderr: '' });
});
afterAll(() => lab.dispose());

it('runs from TypeScript and Python, with its counter, feature, capability, ladder and reporter', async () => {
  const run = await lab.demo([lab.path('trial'), '-s', 'sky']);
  expect(run).toMatchObject({ status: 0 });
  expect(run.read('log').match(/beams \d \d/g)).toEqual(['beams 7 8', 'beams 9 7']);
  expect(run.read('log')).toContain('beeper does not have the capability "messaging"');
  expect(run.read('report.html').match(/title="\w+ to \w+: \w+"/g)).toEqual(
    Array(2).fill(['title="pager to dish: Ping"', 'title="dish to pager: Pong"']).flat(),
  );
  expect(readFileSync(lab.path('night.txt'), 'utf8')).toBe(
    'ping.ts passed on roof,beeper\npong.py passed on roof,beeper\nall passed\n',
  );
});

it("brings equipment and a suite to the demo's own lab", async () => {
  // The demo's plugins are those beside the command, so that is installed here too.
  const cli = lab.path('node_modules/command');
  for (const part of ['package.json', 'bin', 'dist'])
    cpSync(join(ROOT, 'packages/cli', part), join(cli, part), { recursive: true });
  const args = [join(cli, 'bin/cellrig.js'), 'demo', 'trial', '-s', 'sky', '-t', 'ping'];
  const run = spawnSync(process.execPath, args, { cwd: lab.dir, encoding: 'utf8' });
  expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('PASS sky ping.ts') });
});

it('has its factory chosen by a scenario', async () => {
  lab.write({
    'suites/own/suite.conf': '',
    'suites/own/via.js': 'export default async (tenv) => tenv.log("via", (await tenv.esme()).via ?? "SMPP");',
    'scenarios/esme@.conf': 'config: {factories: {esme: ${param1}}}',
  });
  const run = await lab.run(['-s', 'own', '-s', 'own:esme@@toy/sky', '-s', 'own:esme@@cellrig/smpp-esme']);
  expect(run.read('log').match(/via (the sky|SMPP)/g)).toEqual(['via the sky', 'via SMPP']);
  expect(run.stdout).toContain('@cellrig/smpp-esme and @toy/sky each offer tenv.esme()');
});

it('adds a command', async () => {
  expect(await lab.cellrig(['dishes', 'yard', '--with', 'addr'])).toMatchObject({
    status: 0,
    stdout: 'yard 127.0.77.2\n',
  });
  expect(await lab.cellrig(['dishes', 'shed'])).toMatchObject({ status: 1, stdout: '' });
  expect((await lab.cellrig(['--help'])).stdout).toMatch(/dishes .* list the lab's dishes/);
});

it('has its drivers examined by its own conformance suite', async () => {
  const working = { label: 'dish', type: 'udp', addr: '127.0.77.1' };
  const rig = { kind: 'dish', working, plugins: [lab.path(SKY)], demo: true };
  expect(await checkConformance({ ...rig, broken: { ...working, addr: '192.0.2.1' } })).toEqual([]);
});
