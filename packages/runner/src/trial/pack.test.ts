import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from '@jest/globals';
import { openTrial, packTrial } from './index.js';

let root, trial, said;
const log = { log: (line) => said.push(line), dbg() {} };

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'pack-'));
  trial = join(root, 'trial');
  said = [];
});
afterEach(() => fs.rmSync(root, { recursive: true }));

function prefix(name, says) {
  const dir = fs.mkdtempSync(join(root, 'prefix-'));
  fs.mkdirSync(join(dir, 'bin'));
  fs.writeFileSync(join(dir, 'bin/real'), `#!/bin/sh\nprintf ${says}`, { mode: 0o755 });
  fs.symlinkSync('real', join(dir, 'bin/app'));
  fs.writeFileSync(join(dir, '@odd'), '');
  return { name, dir };
}

async function output(name, label) {
  const { dir } = await (await openTrial(trial, log)).sysroot(name, label);
  return execFileSync(join(dir, 'bin/app'), { encoding: 'utf8' });
}

it('makes a trial that md5sum accepts and whose programs run', async () => {
  await packTrial(trial, [prefix('bts', 'main'), prefix('arm/bts', 'arm')], log);
  expect(execFileSync('md5sum', ['-c', 'checksums.md5'], { cwd: trial, encoding: 'utf8' })).toBe(
    'bts.tgz: OK\narm/bts.tgz: OK\n',
  );
  expect([await output('bts'), await output('bts', 'arm')]).toEqual(['main', 'arm']);
});

it('replaces the archive of a name, keeps the others and deletes nothing', async () => {
  await Promise.all([packTrial(trial, [prefix('bsc', 'old')], log), packTrial(trial, [prefix('msc', 'kept')], log)]);
  execFileSync('sh', ['-c', 'mv bsc.tgz bsc.build-1.tgz; md5sum *.tgz > checksums.md5'], { cwd: trial });
  await Promise.all([packTrial(trial, [prefix('bsc', 'new')], log), packTrial(trial, [prefix('hlr', 'more')], log)]);
  expect([await output('bsc'), await output('msc'), await output('hlr')]).toEqual(['new', 'kept', 'more']);
  expect(said).toEqual([expect.stringContaining('bsc.build-1.tgz is superseded')]);
  expect(fs.existsSync(join(trial, 'bsc.build-1.tgz'))).toBe(true);
});

it.each([
  [() => [prefix('../up')], /is no archive name/],
  [() => [prefix('bsc.1')], /is no archive name/],
  [() => [prefix('a'), prefix('a')], /two prefixes are named a/],
  [() => [prefix('a'), { name: 'b', dir: root }], /has no bin\//],
  [() => [{ name: 'b', dir: fs.mkdirSync(join(root, 'bin')) ?? root }], /lies inside the prefix/],
])('refuses bad prefixes before it writes anything (%#)', async (prefixes, message) => {
  await expect(packTrial(trial, prefixes(), log)).rejects.toThrow(message);
  expect(fs.existsSync(trial)).toBe(false);
});
