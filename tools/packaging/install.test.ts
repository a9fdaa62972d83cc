import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { readCatalog, shortName } from '../install/catalog.js';
import { otherNodes } from './other-nodes.js';
import { asUser, installInto, npm, ROOT } from './packed.js';

const INSTALL_TIMEOUT = 900_000;
const scratch = mkdtempSync(join(tmpdir(), 'cellrig-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function emptyFolder(name) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  writeFileSync(join(dir, 'package.json'), '{ "type": "module" }');
  return dir;
}

function cellrig(cwd, args, env = process.env) {
  const { status, stdout, stderr } = spawnSync('node_modules/.bin/cellrig', args, { cwd, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

const demo = (dir) => cellrig(dir, ['demo', '-s', 'sms']);

const PASSED = { status: 0, output: expect.stringContaining('PASS sms mo_mt_sms.ts') };
const heavyweights = (dir) =>
  readdirSync(dir, { recursive: true }).filter((path) => ['ssh2', 'dbus-next'].includes(basename(path)));

it('every package packs with its README, licence and types, and without sources or tests', async () => {
  const packed = JSON.parse(await npm(['pack', '--json', '--dry-run', '--workspaces'], ROOT));
  expect(packed.length).toBeGreaterThan(20);
  const troubles = packed.flatMap(({ name, files }) => {
    const manifest = JSON.parse(readFileSync(join(ROOT, 'node_modules', name, 'package.json'), 'utf8'));
    const entries = Object.values(manifest.exports).flatMap((entry) => [entry.types, entry.default]);
    const promised = ['README.md', 'dist/LICENSE', ...entries, ...Object.values(manifest.bin ?? {})].filter(Boolean);
    const paths = files.map(({ path }) => path);
    return [
      ...promised.filter((path) => !paths.includes(join(path))).map((path) => `${name} lacks ${path}`),
      ...paths.filter((path) => /^src\/|\.test\.ts$|\.pyc$/.test(path)).map((path) => `${name} has ${path}`),
    ];
  });
  expect(troubles).toEqual([]);
});

describe('a lab that the packages are installed into', () => {
  const dir = join(scratch, 'my lab');
  const shelf = () => readdirSync(join(dir, 'vendor/cellrig'));
  let advice;
  beforeAll(async () => {
    mkdirSync(dir);
    await installInto(dir, 'cli');
    advice = [demo(dir)];
    await installInto(dir, 'virtual-lab');
    advice.push(demo(dir));
    expect(cellrig(dir, ['init']).status).toBe(0);
    writeFileSync(join(dir, 'suites/hello/also.py'), 'from osmo_gsm_tester.testenv import *\nlog(tenv.msisdn())\n');
    writeFileSync(join(dir, 'vendor/cellrig/cellrig-core-0.9.0-00000000.tgz'), '');
    await installInto(dir, '-c', 'main.conf', .../needs: npm install (.*)/.exec(advice[1].output)[1].split(' '));
  }, INSTALL_TIMEOUT);

  it('names what to add, and with that runs the demo', () => {
    expect(advice[0]).toEqual({ status: 2, output: expect.stringContaining('npm install @cellrig/virtual-lab') });
    expect(demo(dir)).toEqual(PASSED);
    expect(heavyweights(dir)).toEqual([]);
  });

  it('holds just the tarballs that its package.json names', () => {
    const { dependencies } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
    expect(Object.keys(dependencies)).toContain('@cellrig/python');
    expect(Object.values(dependencies).sort()).toEqual(
      shelf()
        .sort()
        .map((file) => `file:vendor/cellrig/${file}`),
    );
  });

  it('types a test', () => {
    cpSync(join(ROOT, 'suites/sms/mo_mt_sms.ts'), join(dir, 'sms.ts'));
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
    const options = ['--noEmit', '--strict', '--module', 'nodenext', ...types];
    const checked = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), [...options, 'sms.ts'], {
      cwd: dir,
      encoding: 'utf8',
    });
    expect(checked).toMatchObject({ stdout: '', status: 0 });
  });

  const nodes = otherNodes();
  if (nodes.length === 0) it.skip('runs on another Node: CELLRIG_TEST_NODES names none, and none is found', () => {});
  for (const { version, path } of nodes) {
    it(`runs on Node ${version}`, () => {
      const env = { ...process.env, PATH: `${dirname(path)}:${process.env.PATH}` };
      writeFileSync(
        join(dir, 'suites/hello/version.ts'),
        'export default (tenv: any) => tenv.log("on", process.version);',
      );
      const run = cellrig(dir, ['run', '-s', 'hello'], env);
      expect(run).toEqual({ status: 0, output: expect.stringMatching(/PASS hello also\.py.*PASS hello hello\.ts/s) });
      expect(run.output).toContain(`on ${version}`);
      const network = cellrig(dir, ['demo', '-s', 'bringup'], env);
      expect(network).toEqual({ status: 0, output: expect.stringContaining('PASS bringup') });
    });
  }
});

it(
  'an install from a git URL runs the demo, and reaches every other plugin',
  async () => {
    const repository = join(scratch, 'repository');
    const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });
    // The working tree rather than HEAD, so that a change is tested before it is committed.
    const files = git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
    for (const file of files.filter((path) => path && existsSync(join(ROOT, path))))
      cpSync(join(ROOT, file), join(repository, file));
    git(repository, 'init', '--quiet');
    git(repository, 'add', '.');
    git(
      repository,
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '--quiet',
      '--message',
      'snapshot',
    );

    const dir = emptyFolder('from-git');
    await npm(['install', `git+file://${repository}`], dir);
    expect(demo(dir)).toEqual(PASSED);
    expect(heavyweights(dir)).toEqual([]);

    const install = (...args) => asUser('node_modules/.bin/cellrig-install', args, dir);
    const every = [...readCatalog().keys()];
    expect(await install('--dry-run', '.', ...every)).toContain(every.map(shortName).sort().join(' '));
    await install('.', 'srsenb');
    // Through the package's own command, since npm links just one of the two that have this name.
    const plugins = await asUser(process.execPath, ['node_modules/cellrig/bin/cellrig.js', 'plugins'], dir);
    expect(plugins).toMatch(/@cellrig\/python.*@cellrig\/srsenb/s);
  },
  INSTALL_TIMEOUT,
);
