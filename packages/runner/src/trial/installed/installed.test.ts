// A compiled program with a library of its own, and a module that it opens by name and that has a library too.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it } from '@jest/globals';
import { openTrial } from '../trial.js';
import { withInstalled } from './fallback.js';
import { installedTrial } from './from-path.js';
import { installablesOf } from './programs.js';

const dir = mkdtempSync(join(tmpdir(), 'installed programs-'));
const at = (...parts) => join(dir, ...parts);
const { PATH, LD_LIBRARY_PATH = '' } = process.env;
const log = { log: () => undefined, dbg: () => undefined };
const installed = { programs: ['radio'], modules: /^libradio_rf_/, howToGet: 'Build it' };
const archives = [{ name: 'radio', debianPackages: [], installed }];

beforeAll(() => {
  for (const part of ['bin', 'lib', 'other']) mkdirSync(at('opt', part), { recursive: true });
  const cc = (input, output, ...flags) =>
    execFileSync('cc', ['-xc', '-', '-o', output, '-Llib', '-Lother', ...flags], { input, cwd: at('opt') });
  cc('int samples(void) { return 40; }', 'other/libsamples.so', '-shared');
  cc('int samples(void); int rf(void) { return samples(); }', 'lib/libradio_rf_a.so', '-shared', '-lsamples');
  cc('int base(void) { return 2; }', 'lib/libradio.so', '-shared');
  const main = `#include <dlfcn.h>
    #include <stdio.h>
    int base(void);
    int main(void) { int (*rf)(void) = dlsym(dlopen("libradio_rf_a.so", RTLD_NOW), "rf"); printf("%d", base() + rf()); }`;
  cc(main, 'bin/radio', '-lradio', '-ldl');
  mkdirSync(at('empty'));
  writeFileSync(at('empty/checksums.md5'), '');
});
beforeEach(() => {
  process.env.PATH = `${at('opt/bin')}:${PATH}`;
  process.env.LD_LIBRARY_PATH = at('opt/other');
});
afterAll(() => {
  Object.assign(process.env, { PATH, LD_LIBRARY_PATH });
  rmSync(dir, { recursive: true });
});

const answerOf = ({ dir: root }) =>
  execFileSync(join(root, 'bin/radio'), { env: { LD_LIBRARY_PATH: join(root, 'lib') }, encoding: 'utf8' });
const open = async (name) => withInstalled(await openTrial(at(name), log), { archives, cacheDir: at('cache') }, log);

it('runs what the trial lacks from PATH, though not for a node that wants a build of its own', async () => {
  const [trial, rival] = [await open('empty'), await open('empty')];
  expect([trial.has('radio'), trial.has('radio', 'arm'), trial.has('other')]).toEqual([true, false, false]);
  const sysroots = await Promise.all([trial.sysroot('radio'), rival.sysroot('radio')]);
  expect(sysroots.map(answerOf)).toEqual(['42', '42']);
  await expect(trial.sysroot('radio', 'arm')).rejects.toThrow('has no arm/radio.*tgz');
});

it('packs all that the program needs but the C library, and prefers that archive to PATH', async () => {
  await installedTrial(at('packed'), installablesOf(archives), log, at('scratch'));
  const sysroot = await (await open('packed')).sysroot('radio');
  expect(sysroot.dir).toBe(at('packed/inst/radio'));
  expect(readdirSync(join(sysroot.dir, 'lib'))).toEqual(['libradio.so', 'libradio_rf_a.so', 'libsamples.so']);
  renameSync(at('opt'), at('gone'));
  try {
    expect(answerOf(sysroot)).toBe('42');
  } finally {
    renameSync(at('gone'), at('opt'));
  }
});

it('names the library or the program that is missing', async () => {
  process.env.LD_LIBRARY_PATH = '';
  await expect((await open('empty')).sysroot('radio')).rejects.toThrow('the radio on PATH cannot load libsamples.so');
  process.env.PATH = PATH;
  const trial = await open('empty');
  expect(trial.has('radio')).toBe(false);
  await expect(trial.sysroot('radio')).rejects.toThrow('radio is not installed: PATH lacks radio. Build it');
});
