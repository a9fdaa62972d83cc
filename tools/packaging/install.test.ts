import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { npm, pack, ROOT } from './packed.js';

const INSTALL_TIMEOUT = 900_000;
const scratch = mkdtempSync(join(tmpdir(), 'cellrig-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function emptyFolder(name) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  writeFileSync(join(dir, 'package.json'), '{ "type": "module" }');
  return dir;
}

function demo(dir) {
  const { status, stdout, stderr } = spawnSync('node_modules/.bin/cellrig', ['demo', '-s', 'sms'], {
    cwd: dir,
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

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

it(
  'the packed CLI names what to add, and with that runs the demo and types a test',
  async () => {
    const dir = emptyFolder('packed');
    const add = async (...names) => npm(['install', ...(await pack(names, join(scratch, 'tarballs')))], dir);

    await add('cli', 'core', 'runner');
    expect(demo(dir)).toEqual({ status: 2, output: expect.stringContaining('npm install @cellrig/virtual-lab') });
    await add('virtual-lab', 'handset', 'osmocom');
    const advice = /needs: npm install (.*)/.exec(demo(dir).output)[1];
    await add(...advice.split(' ').map((name) => basename(name)));
    expect(demo(dir)).toEqual(PASSED);
    expect(heavyweights(dir)).toEqual([]);

    cpSync(join(ROOT, 'suites/lib/network.ts'), join(dir, 'network.ts'));
    const options = [
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--typeRoots',
      join(ROOT, 'node_modules/@types'),
      '--types',
      'node',
    ];
    const checked = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), [...options, 'network.ts'], {
      cwd: dir,
      encoding: 'utf8',
    });
    expect(checked).toMatchObject({ stdout: '', status: 0 });
  },
  INSTALL_TIMEOUT,
);

it(
  'an install from a git URL runs the demo',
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
  },
  INSTALL_TIMEOUT,
);
