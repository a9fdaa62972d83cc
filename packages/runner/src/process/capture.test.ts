import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import { Captures } from './capture.js';
import { LocalHost } from './local-host.js';

const dir = mkdtempSync(join(tmpdir(), 'capture-'));
afterAll(() => rmSync(dir, { recursive: true }));

async function warningsOf(spawn) {
  const warnings = [];
  const localHost = Object.assign(new LocalHost(), { spawn });
  const context = { localHost, defer() {}, log: { err: (line) => warnings.push(line) } };
  await new Captures(context).start({ dir, name: 'a', filter: 'udp' });
  return warnings;
}

const warning = (reasons) =>
  `warning: no packet capture on localhost: ${reasons}. It takes tcpdump or dumpcap, with CAP_NET_RAW.`;

it('says in one line that the real tools refuse a user without capabilities', async () => {
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const powerless = ['unshare', '--map-user=1000', '--map-group=1000', '--net'];
  expect(await warningsOf(({ argv }) => new LocalHost().spawn({ argv: [...powerless, ...argv], env }))).toEqual([
    warning('this user may not capture with tcpdump; this user may not capture with dumpcap'),
  ]);
});

it.each([
  ['the main unit', ({ argv }) => new LocalHost().spawn({ argv, env: { PATH: dir } })],
  ['an SSH host', ({ argv }) => Promise.reject(new Error(`cannot start ${argv[0]} on far: it is not on the PATH`))],
])('only warns when %s has neither tool', async (_host, spawn) => {
  expect(await warningsOf(spawn)).toEqual([warning('tcpdump is not installed; dumpcap is not installed')]);
});
