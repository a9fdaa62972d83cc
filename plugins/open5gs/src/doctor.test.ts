// A compiled stand-in for Open5GS, which prints a version and loads a stand-in for libcurl.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync } from 'node:fs';
import { afterAll, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';

const lab = createLab();
afterAll(() => lab.dispose());

function build(name, { open5gs = 'v2.7.7', libcurl }) {
  for (const dir of ['bin', 'lib']) mkdirSync(lab.path(name, dir), { recursive: true });
  const cc = (input, ...flags) => execFileSync('cc', ['-xc', '-', ...flags], { input, cwd: lab.path(name) });
  cc(`const char *curl_version(void) { return "libcurl/${libcurl}"; }`, '-shared', '-fPIC', '-o', 'lib/libcurl.so');
  const main = `int puts(const char *); const char *curl_version(void);
    int main(void) { puts("Open5GS ${open5gs}"); return !curl_version(); }`;
  cc(main, '-Llib', '-lcurl', '-o', 'bin/open5gs-amfd');
  for (const other of ['smf', 'upf'])
    copyFileSync(lab.path(name, 'bin/open5gs-amfd'), lab.path(name, `bin/open5gs-${other}d`));
}

async function findings(trial, env = {}) {
  const { stdout } = await lab.cellrig(['doctor', trial, '--json'], { env });
  return JSON.parse(stdout).filter(({ subject }) => /^Open5GS.*(release|libcurl)/.test(subject));
}

async function inTrial(name, versions) {
  build(name, versions);
  await lab.cellrig(['trial', 'pack', `${name}-trial`, `open5gs=${name}`]);
  return findings(`${name}-trial`);
}

it("finds the libcurl that breaks the trial's core, and says how to mend it", async () => {
  expect(await inTrial('bad', { libcurl: '7.88.1' })).toMatchObject([
    { status: 'ok', detail: 'v2.7.7' },
    {
      status: 'failure',
      detail: expect.stringContaining('libcurl 7.88.1 breaks the 5G core'),
      remedy: expect.stringContaining('bookworm-backports'),
    },
  ]);
});

it('refuses an old release by name', async () => {
  expect(await inTrial('old', { open5gs: 'v2.6.6', libcurl: '8.14.1' })).toMatchObject([
    { status: 'failure', detail: expect.stringContaining('Open5GS v2.6.6') },
  ]);
});

it.each([
  ['7.88.1', 'warning'],
  ['8.14.1', 'ok'],
])('looks on PATH when the trial has no Open5GS: libcurl %s is %s', async (libcurl, status) => {
  build(libcurl, { libcurl });
  const env = { PATH: `${lab.path(libcurl, 'bin')}:${process.env.PATH}`, LD_LIBRARY_PATH: lab.path(libcurl, 'lib') };
  expect(await findings('trial', env)).toMatchObject([{ status, detail: expect.stringContaining(libcurl) }]);
});
