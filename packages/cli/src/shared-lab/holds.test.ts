import { readFileSync } from 'node:fs';
import { afterEach, expect, it } from '@jest/globals';
import { boxLab } from './fixtures/box-lab.js';

let lab;
afterEach(() => lab.dispose());

const minutesLeft = ({ until }) => Math.round((Date.parse(until) - Date.now()) / 60_000 / 5) * 5;

it('holds a device by its label even while it is offline, extends that, and runs on it', async () => {
  lab = boxLab();
  await lab.cellrig(['offline', 'b']);
  expect((await lab.cellrig(['reserve', 'b', '--for', '2d'])).stdout).toMatch(/^holding box b until/);
  await lab.cellrig(['extend', 'b', '--for', '1h30m']);
  expect([(await lab.run(['-s', 'one', '--hold', 'b'])).status, lab.tried()]).toEqual([0, 'b']);
  const [, { holder, health }] = (await lab.status()).resources;
  expect([holder.combination, minutesLeft(holder), health.state]).toEqual(['b', 2 * 24 * 60 + 90, 'offline']);
  expect(readFileSync(lab.path('state/reserved_resources.state'), 'utf8').match(/label: .*/g)).toEqual(["label: 'b'"]);
});

it('turns what a test has failed on into one hold, which the rest of the run does not wait for', async () => {
  lab = boxLab({
    'suites/bad/suite.conf': 'resources: { box: [{ label: b }] }',
    'suites/bad/fails.js': 'export default () => { throw new Error("no"); };',
    'scenarios/b.conf': 'resources: { box: [{ label: b }] }',
  });
  const run = await lab.run(['--keep-on-failure', '1h', '-s', 'one', '-s', 'bad', '-s', 'one:b', '-s', 'bad:b']);
  expect(run.tests.map(({ status }) => status)).toEqual(['passed', 'failed', 'passed', 'failed']);
  const [a, b] = (await lab.status()).resources.map(({ holder }) => holder);
  expect([a, b.kind, b.note, minutesLeft(b)]).toEqual([null, 'hold', 'kept since bad failed', 60]);
  expect(run.stdout).toMatch(new RegExp(`holding box b until .*--hold ${b.id}`, 's'));
});

it('lets a run with --priority pass one that came before it', async () => {
  lab = boxLab({ 'resources.conf': 'box: [{ label: a }]', 'scenarios/urgent.conf': '' });
  await lab.cellrig(['reserve', 'a', '--for', '1h']);
  const night = lab.start('run', ['-s', 'one']);
  await night.waitForOutput(/WAIT/);
  const urgent = lab.start('run', ['-s', 'one:urgent', '--priority']);
  await urgent.waitForOutput(/WAIT/);
  expect((await lab.status()).queue).toMatchObject([
    { combination: 'one:urgent', priority: 1 },
    { combination: 'one' },
  ]);
  await lab.cellrig(['release', 'a']);
  const start = async ({ result }) => JSON.parse((await result).read('results.json')).suites[0].tests[0].details.start;
  expect(await start(urgent)).toBeLessThan(await start(night));
});

it.each([
  [['reserve', 'bobby', '--for', '1h'], 'no suite or resource is called "bobby". Did you mean "bobbi"?'],
  [['reserve', 'bobbi', 'one', '--for', '1h'], 'no resource is called "one"'],
  [['offline', '127.0.42.2'], 'Say box/127.0.42.2 or ip_address/127.0.42.2'],
  [['run', '-s', 'one', '--hold', 'bobbi'], 'nobody holds bobbi'],
  [['run', '--hold', 'x', '--keep-on-failure', '1h'], 'cannot be used with'],
])('refuses %j', async (args, cause) => {
  lab = boxLab({
    'resources.conf': 'box: [{ label: bobbi }, { label: 127.0.42.2 }]\nip_address: [{ addr: 127.0.42.2 }]',
  });
  expect(await lab.cellrig(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
