import { rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { startEtcd } from '../../../../tools/stress/etcd-server.js';
import { boxLab, USE } from './fixtures/box-lab.js';

let lab, etcd;
beforeAll(async () => (etcd = await startEtcd()));
afterEach(() => lab.dispose());
afterAll(() => etcd.stop());

describe.each(['file', 'etcd'])('on the %s store', (store) => {
  let labs = 0;
  const night = (count, files) => {
    const names = Array.from({ length: count }, (_, number) => `n${number}`);
    const conf = `state_store: { type: etcd, endpoints: ['${etcd.url}'], prefix: /lab${++labs} }`;
    const scenarios = Object.fromEntries(names.map((name) => [`scenarios/${name}.conf`, '']));
    lab = boxLab({ ...scenarios, ...files }, store === 'etcd' ? conf : undefined);
    return lab.run(['--retries', '1', ...names.flatMap((name) => ['-s', `one:${name}`])]);
  };

  it('a dead device is tried once in 20 combinations, and returns when it is mended', async () => {
    const run = await night(20, { 'faults/a': 'dead' });
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('PASS 20 passed (1 flaky), 0 failed') });
    expect(lab.tried()).toBe(`a${' b'.repeat(20)}`);
    const { stdout } = await lab.cellrig(['status']);
    expect(stdout).toMatch(/^box +a +offline$.*^offline +box a +\w+( \w+)? +lamp: it is dark$/ms);

    rmSync(lab.path('faults/a'));
    expect((await lab.run(['-s', 'one'])).stdout).toContain('ONLINE box a');
    expect([lab.tried(), await lab.health()]).toEqual(['a', [null, null]]);
  });

  it('a broken build costs no device its place', async () => {
    const run = await night(3, { 'trial/broken': '' });
    expect(run.tests.map(({ type }) => type)).toEqual(Array(3).fill('process-died'));
    expect([lab.tried(), await lab.health()]).toEqual(['a a a a a a', [null, null]]);
  });
});

it.each([
  ['moody', 'a b', 'last-choice: a refuses the password ***', USE],
  ['slow', 'a b', 'last-choice: timed out after 0.01 s waiting for: a boots', USE],
  ['unplugged', 'a b', 'offline: it is not on the bus', USE],
  [
    'restarting',
    'a b',
    'last-choice: lamp: it is dark',
    'export default async (tenv) => { await tenv.box(); throw 1; };',
  ],
  ['patient', 'a a', null, USE],
])('judges a device that is %s', async (fault, tried, health, test) => {
  lab = boxLab({ 'faults/a': fault, 'suites/one/use.js': test });
  // The test's own timeout ends the call that is under way, which says nothing about the device.
  if (fault === 'patient')
    lab.write({ 'suites/one/suite.conf': 'resources: { box: [{}] }\ndefaults: { timeout: 0.3s }' });
  await lab.run(['-s', 'one', '--retries', '1']);
  expect([lab.tried(), await lab.health()]).toEqual([tried, [health, null]]);
});

it('moves the rest of a suite off a failing device, and trusts that again once a test has passed on it', async () => {
  lab = boxLab({
    'faults/a': 'moody',
    'suites/one/use_too.js': USE,
    'scenarios/a.conf': 'resources: { box: [{ label: a }] }',
  });
  expect((await lab.run(['-s', 'one'])).tests.map(({ status }) => status)).toEqual(['failed', 'passed']);
  rmSync(lab.path('faults/a'));
  await lab.run(['-s', 'one', '-s', 'one:a', '-s', 'one', '-t', '=use']);
  expect([lab.tried(), await lab.health()]).toEqual(['a b b a a', [null, null]]);
});

it('shares the check with doctor, and does not count one that wants the trial', async () => {
  lab = boxLab({ 'faults/a': 'dead' });
  const findings = async () =>
    JSON.parse((await lab.cellrig(['doctor', '--json'], { under: ['unshare', '-rn'] })).stdout)
      .filter(({ subject }) => subject.startsWith('box'))
      .map(({ subject, status }) => `${subject} ${status}`);
  expect(await findings()).toEqual(['box a: lamp failure', 'box b: lamp ok']);
  lab.write({ 'trial/wanted': '' });
  expect(await findings()).toEqual(['box a: health warning', 'box b: health warning']);
  await lab.run(['-s', 'one']);
  expect(await lab.health()).toEqual(['last-choice: a does not answer', null]);
});

it('keeps a device offline by hand although its check passes, and refuses at once what needs it', async () => {
  lab = boxLab({ 'suites/both/suite.conf': 'resources: { box: [{ times: 2 }] }', 'suites/both/use.js': USE });
  expect((await lab.cellrig(['offline', 'a', '--note', 'new\u001b[2Jfan'])).stdout).toBe('box a is offline\n');
  const run = await lab.run(['-s', 'both', '-s', 'one']);
  expect(run.test('use', 'both').message).toMatch(/could not run: box a is offline: new \[2Jfan \(by hand, /);
  expect([run.status, run.stdout.includes('WAIT'), lab.tried()]).toEqual([1, false, 'b']);
  const [{ health, holder }] = (await lab.status()).resources;
  expect([health, holder]).toMatchObject([{ state: 'offline', note: 'new\u001b[2Jfan' }, { combination: 'offline' }]);
  expect(await lab.cellrig(['release', 'a'])).toMatchObject({ status: 2, stderr: expect.stringContaining('online') });

  await lab.cellrig(['online', 'box/a']);
  expect((await lab.run(['-s', 'both'])).status).toBe(0);
});

it('gives a waiting run what resources.conf has when its turn comes', async () => {
  lab = boxLab({ 'resources.conf': 'box: [{ label: a }]' });
  await lab.cellrig(['reserve', 'a', '--for', '1h']);
  const waiter = lab.start('run', ['-s', 'one']);
  await waiter.waitForOutput(/WAIT/);
  lab.write({ 'resources.conf': 'box: [{ label: a }, { lable: c }]' });
  await waiter.waitForOutput(/as they were before this edit: .*resources.conf:1/);
  lab.write({ 'resources.conf': 'box: [{ label: c }, { label: a }]' });
  expect([(await waiter.result).status, lab.tried()]).toEqual([0, 'c']);
});
