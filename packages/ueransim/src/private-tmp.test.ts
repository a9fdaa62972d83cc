import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { withPrivateTmp } from './private-tmp.js';

// In /tmp itself, which is what gets covered.
const dir = mkdtempSync('/tmp/private tmp-');
afterAll(() => rmSync(dir, { recursive: true }));

function inside(workDir, script, ...args) {
  const cwd = join(dir, workDir);
  mkdirSync(cwd, { recursive: true });
  const [program, ...rest] = withPrivateTmp(['sh', '-ec', script, 'sh', ...args], 'anyone');
  return execFileSync(program, rest, { cwd, encoding: 'utf8' });
}

it('keeps the table of one program from the machine and from other programs, and shows it to its nr-cli', () => {
  const name = basename(dir);
  inside('a', 'echo 4711 > "/tmp/UERANSIM.proc-table/$1"; touch "/tmp/$1.new"', name);
  expect(inside('a', 'cat /tmp/UERANSIM.proc-table/*')).toBe('4711\n');
  expect(inside('b', 'ls /tmp/UERANSIM.proc-table/')).toBe('');
  expect([`/tmp/UERANSIM.proc-table/${name}`, `${dir}.new`].filter(existsSync)).toEqual([]);
});

it('still runs a program that lies in /tmp, with its arguments unchanged', () => {
  writeFileSync(join(dir, 'program'), '#!/bin/sh\nprintf %s "$1"\n', { mode: 0o755 });
  expect(inside('a', '"$1" "$2"', join(dir, 'program'), `a 'b' $HOME`)).toBe(`a 'b' $HOME`);
});
