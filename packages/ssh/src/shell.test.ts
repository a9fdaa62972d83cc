import { execFileSync } from 'node:child_process';
import { expect, it } from '@jest/globals';
import { launchLine } from './shell.js';

it('finds a program in a shell that lacks `command`', () => {
  const line = `command() { return 127; }; ${launchLine({ argv: ['echo', 'hi'] })}`;
  expect(execFileSync('busybox', ['sh', '-c', line], { encoding: 'utf8' })).toBe('started\nhi\n');
});
