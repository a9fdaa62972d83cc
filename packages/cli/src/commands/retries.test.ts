import { readFileSync } from 'node:fs';
import { afterEach, expect, it } from '@jest/globals';
import { boxLab } from '../shared-lab/fixtures/box-lab.js';

const REPORTER = {
  'node_modules/told/package.json': JSON.stringify({ name: 'told', type: 'module', cellrig: { plugin: './i.js' } }),
  'node_modules/told/i.js': `import { appendFileSync } from 'node:fs';
    const testEnded = ({ test, attempt, status, final, amended }) =>
      appendFileSync('told', [test, attempt, status, final && 'final', amended && 'amended'].filter(Boolean).join(' ') + '\\n');
    export default { reporters: { told: async () => ({ default: () => ({ testEnded }) }) } };`,
};

let lab;
afterEach(() => lab.dispose());

const labWith = (files) => (lab = boxLab({ ...REPORTER, ...files }, 'state_dir: state\nreporters: [told]'));
const told = () => readFileSync(lab.path('told'), 'utf8').trim().split('\n');

it('calls a pass on retry flaky in every report, and keeps each attempt', async () => {
  const run = await labWith({
    'suites/s/suite.conf': '',
    'suites/s/bad.js': 'export default () => { throw new Error("never"); };',
    'suites/s/shy.js': `export default (tenv) => {
      if (!tenv.test().getRunDir().endsWith('_2')) throw new Error('not <yet>');
    };`,
  }).run(['-s', 's', '--retries', '2']);

  expect(run.status).toBe(1);
  expect(run.stdout).toMatch(
    /FAIL 1 passed \(1 flaky\), 1 failed.*flaky: s shy.js passed at attempt 2, after: not <yet>/s,
  );
  expect(run.tests.map(({ status }) => status)).toEqual(['failed', 'passed']);
  expect(
    run
      .read('trial.xml')
      .match(/(?<=<)(testcase|\w*[fF]ailure) /g)
      .join(''),
  ).toBe('testcase failure rerunFailure rerunFailure testcase flakyFailure ');

  const [bad, shy] = JSON.parse(run.read('results.json')).suites[0].tests;
  expect([bad.flaky, bad.attempts.length]).toEqual([undefined, 2]);
  expect(shy).toMatchObject({ status: 'passed', flaky: true, attempts: [{ failure: { message: 'not <yet>' } }] });
  expect(run.read(`${shy.attempts[0].details.dir}/log`)).toContain('not <yet>');

  const page = run.read('report.html');
  expect(page).toMatch(/1 passed \(1 flaky\).*<h2>Flaky<\/h2>.*Attempt 1: not &#60;yet&#62;.*class="badge flaky"/s);
  expect(page.match(/<details class="test"/g)).toHaveLength(5);
  expect(told()).toEqual([
    'bad.js 1 failed',
    'bad.js 2 failed',
    'bad.js 3 failed final',
    'shy.js 1 failed',
    'shy.js 2 passed final',
  ]);
});

it('makes a failure final when no equipment is left to repeat it on', async () => {
  const run = await labWith({ 'resources.conf': 'box: [{ label: a }]', 'faults/a': 'dead' }).run([
    '-s',
    'one',
    '--retries',
    '3',
  ]);
  expect(run.stdout).toContain('one cannot go on: box a is offline: lamp: it is dark');
  expect([run.test('use').type, told()]).toEqual(['device', ['use.js 1 failed final']]);
});

it('waits for another device rather than repeat a test on the one at fault', async () => {
  labWith({
    'faults/a': 'moody',
    'suites/busy/suite.conf': 'resources: { box: [{ label: b }] }',
    'suites/busy/stays.js': 'export default (tenv) => tenv.prompt("staying");',
  });
  const other = lab.start('run', ['-s', 'busy']);
  await other.waitForOutput(/staying/);
  const run = lab.start('run', ['-s', 'one', '--retries', '1']);
  await run.waitForOutput(/WAIT one: busy .* holds box b/);
  other.write('\n');
  expect([(await run.result).status, lab.tried()]).toEqual([0, 'a b']);
});
