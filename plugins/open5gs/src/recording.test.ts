import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { maskKeys } from './recording.js';

it('masks keys of either case in a capture, and moves no byte', async () => {
  const dir = mkdtempSync(join(tmpdir(), 'recording-'));
  const [key, other] = ['ab'.repeat(16), 'cd'.repeat(16)];
  const capture = (first, second) => Buffer.from(`\xff\x00\xc3"${first}","${other}"\x80"${second}"`, 'latin1');
  writeFileSync(join(dir, 'a.pcap'), capture(key, key.toUpperCase()));
  await maskKeys(join(dir, 'a.pcap'), new Set([key]));
  expect(readFileSync(join(dir, 'a.pcap'))).toEqual(capture('*'.repeat(32), '*'.repeat(32)));
  rmSync(dir, { recursive: true });
});
