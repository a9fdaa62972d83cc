import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, it } from '@jest/globals';
import type { Finding } from '@cellrig/core';
import { createLab, type Files, type TemporaryLab } from '@cellrig/testkit';
import { PrivateNetwork } from '@cellrig/testkit/stand-ins';

let network: PrivateNetwork;
let lab: TemporaryLab;
beforeAll(async () => void (network = await PrivateNetwork.create()));
afterEach(() => lab.dispose());
afterAll(() => network.close());

const doctor = (args: string[], under: string[] = []) =>
  lab.cellrig(['doctor', ...args], { under: [...network.mainUnit.enter, ...under], env: network.env });

async function findingsOf(files: Files, prepare: () => unknown = () => undefined, under?: string[]) {
  lab = createLab(files);
  await prepare();
  const { status, stdout } = await doctor(['--json'], under);
  const all = JSON.parse(stdout) as Finding[];
  return { status, all, on: (subject: string) => all.find((finding) => finding.subject.includes(subject)) };
}

const pack = (...names: string[]) =>
  lab.cellrig(['trial', 'pack', 'trial', ...names.map((name) => `${name}=${lab.path(name)}`)]);

it('finds nothing to mend in a sound lab, and leaves no trace in it', async () => {
  const machine = await network.sshMachine({ user: 'jenkins', busybox: true });
  const resources = { ip_address: [{ addr: network.addresses[1] }], run_node: [{ label: 'shelf', ...machine.node }] };
  const files = { 'resources.conf': JSON.stringify(resources), 'osmo-hlr/bin/osmo-hlr': '#!/bin/sh\n' };
  const { status, all, on } = await findingsOf(files, () => pack('osmo-hlr'));

  expect([status, all.filter((finding) => finding.status === 'failure')]).toEqual([0, []]);
  for (const subject of [
    'is local',
    'state_dir',
    'packet capture',
    'archive osmo-hlr',
    'shelf: SSH login',
    'on the node',
  ])
    expect(on(subject)).toMatchObject({ status: 'ok' });
  expect(on('other archives')).toMatchObject({ status: 'warning', detail: expect.stringContaining('osmo-bsc') });
  expect(readdirSync(lab.path('trial')).sort()).toEqual(['checksums.md5', 'osmo-hlr.tgz']);
  expect(existsSync(lab.path('state'))).toBe(false);
  expect([readdirSync(machine.path('/tmp')), readdirSync(machine.path('/home/jenkins'))]).toEqual([[], ['.ssh']]);
});

it('reports every fault at once, each with a remedy', async () => {
  const machine = await network.sshMachine();
  const resources = {
    ip_address: [{ addr: '10.77.0.99' }],
    run_node: [
      { ...machine.node, label: 'stranger', ssh_user: 'nobody' },
      { ...machine.node, label: 'misplaced', run_addr: '10.77.0.98' },
      { label: 'here', run_addr: '10.77.0.97' },
    ],
    enb: [{ label: 'cell', type: 'srsenb', rf_dev_type: 'zmq', run_node: { ...machine.node, ssh_port: '2222' } }],
    bts: [{ label: 'bare', type: 'nanobts' }],
  };
  const files = {
    'resources.conf': JSON.stringify(resources),
    state: 'a file',
    'main.c': 'int main(void) { return 0; }',
  };
  const prepare = () => {
    const cc = (...args: string[]) => execFileSync('cc', args, { cwd: lab.dir });
    mkdirSync(lab.path('osmo-msc/bin'), { recursive: true });
    cc('-shared', '-o', 'libgone.so', 'main.c');
    cc('-o', 'osmo-msc/bin/osmo-msc', 'main.c', '-Wl,--no-as-needed', '-L.', '-lgone');
    return pack('osmo-msc');
  };
  const withoutRights = ['setpriv', '--bounding-set=-net_raw', '--inh-caps=-net_raw'];
  const { status, all, on } = await findingsOf(files, prepare, withoutRights);

  expect(status).toBe(1);
  for (const [subject, detail] of [
    ['10.77.0.99: is local', 'no interface of this machine has 10.77.0.99'],
    ['stranger: SSH login', 'the login was refused'],
    ['misplaced: 10.77.0.98 is on the node', 'has 10.77.0.98'],
    ['here: 10.77.0.97 is local', 'no interface'],
    ['enb cell: SSH login', 'the connection was refused'],
    ['bts bare: settings', 'resources.conf:1'],
    ['state_dir', 'is not a directory'],
    ['archive osmo-msc', 'cannot load libgone.so'],
  ] as const)
    expect(on(subject)).toMatchObject({ status: 'failure', detail: expect.stringContaining(detail) });
  expect(on('packet capture')).toMatchObject({ status: 'warning' });
  expect(all.filter((finding) => finding.status !== 'ok' && !finding.remedy)).toEqual([]);
});

it("prints the plugins' findings, survives a check that throws, and masks secrets", async () => {
  const ki = '00112233445566778899aabbccddeeff';
  lab = createLab({
    'main.conf': 'state_dir: state\nplugins: [vendor.mjs]\n',
    'resources.conf': `modem: [{ type: virtual, imsi: '901700000000001', ki: '${ki}' }]`,
    'vendor.mjs': `const check = (run) => async () => ({ default: run });
      export default { checks: [
        check(async () => [{ subject: 'attenuator', status: 'failure', detail: 'key ${ki}\\nis stuck', remedy: 'Oil it' }]),
        check(async () => { throw new Error('out of order'); }),
      ] };`,
  });
  const { status, stdout } = await doctor(['no-such-trial']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAILURE {2}attenuator\n +key \S+\n +is stuck\n +To mend: Oil it$/m);
  expect(stdout).not.toContain(ki);
  expect(stdout).toMatch(/FAILURE {2}the checks of .*vendor.*\n +out of order/);
  expect(stdout).toMatch(/no-such-trial does not exist/);
  expect(stdout).toMatch(/\d+ checks: 3 failures, no warnings\n$/);
});
