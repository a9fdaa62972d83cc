import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';

const lab = createLab({
  'resources.conf': `modem:\n- type: virtual\n  ki: '${'ab'.repeat(16)}'\n  imsi: 001010000000001\nosmocon_phone: [{}]`,
  'suites/s/suite.conf': 'resources: {modem: [{}]}',
  'suites/s/t.ts': 'export default async () => {};',
  'scenarios/named.conf': 'modifiers:\n  modem:\n  - label: phone',
  'scenarios/typo.conf': 'modifiers:\n  modem:\n  - lable: phone',
});
afterAll(() => lab.dispose());

it('plan --json prints only JSON, masks keys, goes on after a fault and writes nothing', async () => {
  const before = readdirSync(lab.dir, { recursive: true });
  const { status, stdout, stderr } = await lab.cellrig(['plan', '--json', '-s', 's:nosuch', '-s', 's:named']);
  expect(JSON.parse(stdout)).toEqual([
    { combination: 's:nosuch', error: { code: 'not-found', message: expect.stringContaining('nosuch') } },
    {
      combination: 's:named',
      tests: ['t.ts'],
      resources: { modem: [{}] },
      modifiers: { modem: [{ label: 'phone' }] },
      config: {},
      allocation: { modem: [{ type: 'virtual', ki: '***', imsi: '001010000000001', label: 'phone' }] },
    },
  ]);
  expect([status, stderr.match(/warning/g).length]).toEqual([2, 1]);
  expect(readdirSync(lab.dir, { recursive: true })).toEqual(before);
});

it('plan shows the line that set each value', async () => {
  const { status, stdout } = await lab.cellrig(['plan', '-s', 's:named']);
  expect(stdout).toMatch(/ki: \*\*\* +resources.conf:3\n[^]*label: phone +scenarios\/named.conf:3/);
  expect(status).toBe(0);
});

it('check gives file, line, column and a near spelling', async () => {
  const { status, stderr } = await lab.cellrig(['check']);
  expect(stderr).toContain('scenarios/typo.conf:3:5: unknown key "lable" for modem. Did you mean "label"?');
  expect(status).toBe(2);
});

it('plugins lists what is installed', async () => {
  const listed = JSON.parse((await lab.cellrig(['plugins', '--json'])).stdout);
  expect(listed).toContainEqual(
    expect.objectContaining({ name: '@cellrig/osmo-bts-virtual', provides: ['bts osmo-bts-virtual'] }),
  );
  expect(listed.filter(({ skipped }) => skipped)).toEqual([]);
});

it.each(['osmo-gsm-tester', 'osmo-gsm-tester.py'])('%s is cellrig run', (alias) => {
  const call = (...args) =>
    execFileSync(fileURLToPath(new URL(`../../../../node_modules/.bin/${alias}`, import.meta.url)), args, {
      encoding: 'utf8',
      stdio: 'pipe',
    });
  expect(call('-V')).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(call('-c', lab.path('main.conf'), lab.path('trial'), '-s', 's')).toContain('PASS s t.ts');
});
