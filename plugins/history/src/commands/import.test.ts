import { existsSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from '@jest/globals';
import { inHistory, recordingLab, resultsIn } from '../fixtures/lab.js';

const KI = '0123456789abcdef0123456789abcdef';

/** Our own example, in the form that osmo-gsm-tester writes. */
const junit = (day, cases) => `<testsuites name="trial-${day}" tests="3" errors="0" failures="0" time="9">
  <testsuite name="voice:sysmo" hostname="localhost" tests="1" id="1" />
  <testsuite name="sms:sysmo" hostname="localhost" timestamp="2020-03-0${day}T02:00:00" time="9" id="0">${cases}
    <properties><property name="ref:osmo-msc" value="hash${day}" /></properties>
  </testsuite></testsuites>`;
const PASSED = `<testcase name="a.py" time="4"><kpis><kpi_node name="ue"><property name="rate" value="1.5" />
    <property name="mode" value="tcp" /><kpi_node name="delay"><property name="0" value="3" /></kpi_node></kpi_node></kpis></testcase>
  <testcase name="a.py/step" time="1"><failure type="failure" /></testcase>
  <testcase name="b.py" time="0"><error>could not run</error></testcase>
  <testcase name="c.py" time="0"><skipped /></testcase>`;
const FAILED = `<testcase name="a.py" time="4"><failure type="Error">no {'ki': 'short', 'ipa_password': "it's me"} ${KI}</failure></testcase>`;

const OLD = { first: 'old/trial-1/run.2020-03-01_02-00-00', second: 'old/trial-2/run.2020-03-02_02-00-00' };
const OLD_RUNS = { [`${OLD.first}/trial-1.xml`]: junit(1, PASSED), [`${OLD.second}/trial-2.xml`]: junit(2, FAILED) };

it("imports osmo-gsm-tester's runs in local time and without secrets, and names the files that it cannot", async () => {
  const lab = recordingLab({
    ...OLD_RUNS,
    'old/run.2020-03-03_02-00-00/cut.xml': '<testsuites>\n<testsuite',
    'old/run.2020-03-04_02-00-00/results.json': '{"format": 2}',
  });
  const { status, stdout, stderr } = await lab.cellrig(['history-import', 'old', 'suites', 'nowhere'], {
    env: { TZ: 'Asia/Tokyo' },
  });
  expect([status, stdout]).toEqual([1, 'recorded 2 runs with 3 results\n']);
  expect(stderr.trim().split('\n')).toEqual([
    'suites: there is no run in this directory',
    'nowhere: no such file or directory',
    expect.stringMatching(/cut\.xml:2:\d+: Unclosed start tag/),
    expect.stringMatching(/results\.json: cannot be imported: format: /),
  ]);
  expect(await resultsIn(lab)).toMatchObject([
    { status: 'passed', start: Date.UTC(2020, 1, 29, 17), figures: { 'ue.rate': 1.5, 'ue.delay': 3 } },
    { cause: "no {'ki': ***, 'ipa_password': ***} ***", run: { trial: 'trial-2', refs: { 'osmo-msc': 'hash2' } } },
    { status: 'skipped' },
  ]);
});

it('records a run once: live or imported, from its JSON or its JUnit, and wherever it is moved', async () => {
  const lab = recordingLab();
  const live = await lab.run(['-s', 's'], { env: { RATE: '1' } });
  lab.write({ 'main.conf': 'state_dir: state' });
  const unrecorded = await lab.run(['-s', 's', '--retries', '1'], { env: { RATE: '2', FAIL: 'x' } });
  expect((await lab.cellrig(['history-import', 'out'])).stdout).toContain(
    '2 runs with 3 results; the history already knew of 1 run',
  );
  rmSync(`${live.dir}/results.json`);
  renameSync(lab.path('out'), lab.path('archive'));
  expect(await lab.cellrig(['history-import', 'archive'])).toMatchObject({ status: 0 });
  expect(await resultsIn(lab)).toMatchObject([
    { figures: { rate: 1 }, run: { dir: lab.path('archive/1', basename(live.dir)) } },
    {
      attempt: 1,
      final: false,
      devices: ['run_node n1'],
      run: { dir: lab.path('archive/2', basename(unrecorded.dir)) },
    },
    { attempt: 2, final: true, cause: 'x' },
  ]);
});

it('prunes by age, and deletes no directory but those of the old runs', async () => {
  const others = ['reused/run.2020-03-05_02-00-00', 'home'];
  const lab = recordingLab({ ...OLD_RUNS, [`${others[0]}/history.id`]: 'another', 'home/history.id': 'home' });
  symlinkSync(basename(OLD.first), lab.path('old/trial-1/last_run'));
  const fresh = await lab.run(['-s', 's'], { env: { RATE: '1' } });
  await lab.cellrig(['history-import', 'old']);
  const strays = others.map((dir) => ({
    key: basename(dir),
    trial: 't',
    hostname: 'h',
    start: 0,
    refs: {},
    dir: lab.path(dir),
  }));
  await inHistory(lab, (history) => history.record(strays.map((run) => ({ run, results: [] }))));
  const prune = (...args) => lab.cellrig(['history-prune', '--run-dirs', '30d', '--results', '90d', ...args]);

  expect((await prune('--dry-run')).stdout).toBe(
    `${lab.path(OLD.first)}\n${lab.path(OLD.second)}\nwould delete 2 run directories\nwould delete 3 results\n`,
  );
  expect(await prune('--results', '90')).toMatchObject({ status: 2, stderr: expect.stringContaining('a day or more') });
  expect(await prune()).toMatchObject({ status: 0, stdout: 'deleted 2 run directories\ndeleted 3 results\n' });
  expect(readdirSync(lab.path('old'), { recursive: true })).toEqual(['trial-1', 'trial-2']);
  expect([fresh.dir, ...others.map((dir) => lab.path(dir))].map(existsSync)).toEqual([true, true, true]);
  expect(await inHistory(lab, (history) => history.countBefore(Date.now() + 1e9))).toBe(1);
});
