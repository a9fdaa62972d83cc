import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { expect, it } from '@jest/globals';

const COMMAND = fileURLToPath(new URL('../../bin/cellrig-install.js', import.meta.url));

async function dryRun(files, ...args) {
  const lab = createLab(files);
  try {
    const ran = spawnSync(process.execPath, [COMMAND, '--dry-run', '.', ...args], { cwd: lab.dir, encoding: 'utf8' });
    expect(existsSync(lab.path('vendor'))).toBe(false);
    return { ...ran, needed: ran.stdout.match(/^\S+(?=: for )/gm)?.sort() ?? [] };
  } finally {
    await lab.dispose();
  }
}

it.each([
  ['a lab without equipment', {}, []],
  [
    'equipment, its parts and its hosts',
    {
      'resources.conf': `
        BTS: [{ Type: ipa-nanobts, trx_list: [{ power_supply: { type: sispm } }] }, { type: acme }]
        modem: [{ path: /modem_1 }]
        enb: [{ type: srsenb, run_node: { run_type: ssh } }]`,
      'defaults.conf': 'epc: { type: srsepc }\niperf3cli: { time: 5 }',
    },
    ['nanobts', 'ofono', 'power-sispm', 'srsenb', 'ssh'],
  ],
  [
    'the calls of a Python test, and the store',
    {
      'main.conf': 'state_store: { type: etcd }\nsuites_dir: [mine]',
      'mine/s/t.py': 'tenv.ms_driver()\ntenv.all_resources(tenv.esme)\ntenv.epc()',
      'defaults.conf': 'epc: { type: open5gs }',
    },
    ['open5gs', 'python', 'smpp-esme', 'state-etcd', 'virtual-modem'],
  ],
  ['a reporter', { 'main.conf': 'reporters: [history]' }, ['history']],
  ['a command that has settings', { 'defaults.conf': 'serve: { port: 8470 }' }, ['serve']],
  [
    'only the helpers that a test imports',
    { 'suites/s/t.ts': "import { startLteNetwork } from '@cellrig/networks';" },
    ['networks', 'srsepc'],
  ],
  [
    "a scenario's config, and the stock suites that the lab runs",
    {
      'main.conf': "suites_dir: ['npm:@cellrig/stock']",
      'default-suites.conf': '- sms:long@5',
      'scenarios/long@.conf': 'config: { iperf3cli: { time: ${param1} } }\nresources: { bts: [{ type: nanobts }] }',
    },
    ['iperf3', 'networks', 'osmo-core', 'stock'],
  ],
])('finds the plugins for %s', async (_, files, needed) => {
  expect(await dryRun(files)).toMatchObject({ status: 0, stderr: '', needed });
});

it('takes named plugins with what they depend on, and does not read the lab then', async () => {
  const { stdout } = await dryRun({ 'resources.conf': 'modem: [{}]' }, '@cellrig/osmo-bts-trx', 'python');
  const names = stdout.trim().split(': ').at(-1).split(' ');
  expect(names).toEqual(expect.arrayContaining(['cli', 'core', 'osmo-bts-trx', 'osmocom', 'python', 'ssh']));
  expect(names).not.toContain('ofono');
});

it.each([
  [{}, ['ofno'], /there is no package "ofno"\. There are: .*ofono/],
  [{}, ['-c', 'other.conf'], /other\.conf: no such file/],
  [{ 'resources.conf': 'bts:\n- a: 1\n b: [' }, [], /resources\.conf:3: \w/],
])('refuses %j %j', async (files, args, message) => {
  expect(await dryRun(files, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
