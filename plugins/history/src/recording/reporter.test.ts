import { mkdirSync, readdirSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { hasPostgres, PostgresServer } from '../../../../packages/history-db/src/fixtures/postgres-server.js';
import { SeededLab } from '../../../../packages/history-db/src/fixtures/seeded-lab.js';
import { sketch } from '../../../../packages/history-db/src/fixtures/sketch.js';
import { named, THE_FOUR } from '../../../../packages/history-db/src/fixtures/timelines.js';
import { inHistory, recordingLab, resultsIn } from '../fixtures/lab.js';

const notesOf = (run) =>
  [...run.read('report.html').matchAll(/<pre class="note">(.*?)<\/pre>/gs)].map(([, text]) => text);
const backlogOf = (lab) => readdirSync(lab.path('state/history-backlog'));

/** Earlier nights of the lab's own test. */
const seed = (lab, drawing, kpisOf) =>
  inHistory(lab, (history) =>
    history.record(
      sketch({ s: drawing }, kpisOf).map(({ run, results }) => ({
        run,
        results: results.map((one) => ({ ...one, test: 't.js' })),
      })),
    ),
  );

async function expectTheFour(lab, place) {
  await inHistory(place, (history) => history.record([...new SeededLab({ seed: 2026, retries: 1 }).recordings()]));
  const { status, stdout, stderr } = await lab.cellrig(['history', '--json']);
  expect({ status, stderr, named: named(JSON.parse(stdout)) }).toEqual({ status: 0, stderr: '', named: THE_FOUR });
}

it('names the four planted faults and nothing else, on SQLite', async () => {
  const lab = recordingLab();
  await expectTheFour(lab, lab);
  const { stdout } = await lab.cellrig(['history', 'sms:band-0', 'mo_mt']);
  expect(stdout).toMatch(/^Regression: has failed in every run since nightly-\d+ .*\n {2}- sms:band-0 mo_mt.py\n/);
  expect(stdout).toMatch(/Changed: .*osmo-msc \w{10}\.\.\w{10}[^]*\n1 finding in 1 test\.\n$/);
});

it("records a run's results, and says in its report that a failure is new and what changed", async () => {
  const lab = recordingLab({ 'trial/a_git_hashes.txt': 'aaa osmo-msc\nbbb osmo-bsc\n' });
  const first = await lab.run(['-s', 's']);
  lab.write({ 'trial/a_git_hashes.txt': 'ccc osmo-msc\nbbb osmo-bsc\n' });
  const second = await lab.run(['-s', 's'], { env: { RATE: '7', FAIL: '\x1b[2Jno 00112233445566778899aabbccddeeff' } });
  expect([first.status, second.status, notesOf(first)]).toEqual([0, 1, []]);
  expect(notesOf(second)).toEqual([
    expect.stringMatching(/^New failure: .*\nIt last passed in trial .*\nChanged: osmo-msc aaa\.\.ccc$/),
    expect.stringContaining('It failed 1 of the last 2 times'),
  ]);
  expect(await resultsIn(lab)).toMatchObject([
    { status: 'passed', devices: ['run_node n1'], run: { dir: first.dir, refs: { 'osmo-msc': 'aaa' } } },
    { status: 'failed', figures: { rate: 7 }, run: { dir: second.dir } },
  ]);
  expect((await lab.cellrig(['history'])).stdout).toContain('Cause: \uFFFD[2Jno ***\n');
  expect([await lab.leftovers(), backlogOf(lab)]).toEqual([[], []]);
});

it.each([
  ['flaky', 'aaAa'.repeat(10), { FAIL: 'x' }, [/^New failure/, /^Flaky: failed 11 of 41 times/]],
  ['bad on one device', 'aaB'.repeat(12), { FAIL: 'x' }, [/^Still failing/, /^Bad device: modem b,/]],
  ['shifted', 'a'.repeat(50), { RATE: '5' }, [/^KPI shift: rate went from 10 to 5 \(-50%\) in nightly-45/]],
  ['unusual', 'a'.repeat(45), { RATE: '5' }, [/^Unusual: rate is 5, and is usually 10 /]],
])('says in the report that a test is %s', async (_, drawing, env, notes) => {
  const lab = recordingLab();
  await seed(lab, drawing, (night) => ({ rate: night < 45 ? 10 : 5 }));
  expect(notesOf(await lab.run(['-s', 's'], { env }))).toEqual(notes.map((note) => expect.stringMatching(note)));
});

it('loses nothing of runs that make the database at once', async () => {
  const lab = recordingLab({
    'suites/s/suite.conf': '',
    'suites/s/t.js': 'export default (tenv) => tenv.test().setKpis({ n: 1 })',
  });
  const runs = await Promise.all([1, 2, 3].map(() => lab.run(['-s', 's'])));
  expect(runs.map(({ status, output }) => [status, output.includes('warning')])).toEqual(Array(3).fill([0, false]));
  expect((await resultsIn(lab)).map(({ run }) => run.dir).sort()).toEqual(runs.map(({ dir }) => dir).sort());
});

it('keeps the results of a run that is killed', async () => {
  const lab = recordingLab({
    'suites/s/u.js': 'export default (tenv) => { tenv.log("in the second"); return tenv.sleep(100); }',
  });
  const running = lab.start('run', ['-s', 's', '-l', 'log']);
  await running.waitForOutput(/in the second/);
  running.kill('SIGKILL');
  await running.result;
  expect(await lab.leftovers(60)).toEqual([]);
  expect(await resultsIn(lab)).toMatchObject([{ status: 'passed' }]);
});

it("passes a run while the database's disk is full, and records it later", async () => {
  const lab = recordingLab({ 'defaults.conf': 'history: { file: disk/h.db }' });
  mkdirSync(lab.path('disk'));
  const under = ['unshare', '-rm', 'sh', '-c', 'mount -t tmpfs -o size=8k none disk && exec "$@"', '-'];
  const run = await lab.run(['-s', 's'], { under, env: { RATE: '1' } });
  expect(run).toMatchObject({ status: 0, output: expect.stringMatching(/warning: .*disk is full.* wait in /) });
  expect(notesOf(run)).toEqual(['The history could not be asked.']);
  await lab.leftovers(60);
  lab.write({ 'state/history-backlog/torn.json': '{"format":' });
  expect((await lab.cellrig(['history'])).stderr).toMatch(/^warning: \S+torn.json: cannot be recorded/);
  expect(await resultsIn({ file: lab.path('disk/h.db') })).toMatchObject([{ figures: { rate: 1 } }]);
  expect(backlogOf(lab)).toEqual(['torn.json']);
});

it('records without a backlog, and says how to recover when the database fails too', async () => {
  const lab = recordingLab({ 'state/history-backlog': 'a file in the way' });
  expect(await lab.run(['-s', 's'])).toMatchObject({ status: 0 });
  expect(await resultsIn(lab)).toHaveLength(1);
  lab.write({ 'defaults.conf': 'history: { file: main.conf/h.db }' });
  const run = await lab.run(['-s', 's']);
  expect(run).toMatchObject({ status: 0, output: expect.stringContaining(`cellrig history-import ${run.dir}`) });
});

it('refuses two databases, with the line', async () => {
  const lab = recordingLab({ 'defaults.conf': 'history:\n  file: a\n  postgres: { host: 127.0.0.1, user: u }' });
  expect(await lab.cellrig(['history'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/defaults.conf:\d.*expected file or postgres, not both/),
  });
});

(hasPostgres ? describe : describe.skip)('on a real PostgreSQL', () => {
  it('names the four planted faults and nothing else, and records a run that it missed while it was down', async () => {
    const server = await PostgresServer.start();
    try {
      const postgres = await server.newDatabase();
      const lab = recordingLab({ 'defaults.conf': JSON.stringify({ history: { postgres } }) });
      await expectTheFour(lab, { postgres });

      await server.halt();
      const missed = await lab.run(['-s', 's'], { env: { RATE: '1' } });
      expect(missed).toMatchObject({ status: 0, output: expect.stringMatching(/warning: .*ECONNREFUSED/) });
      expect(missed.output).not.toContain(server.password);
      await server.resume();
      await lab.run(['-s', 's'], { env: { RATE: '2' } });
      const { results } = await inHistory({ postgres }, (history) =>
        history.timeline({ combination: 's', test: 't.js' }),
      );
      expect(results.map(({ figures }) => figures.rate)).toEqual([1, 2]);
    } finally {
      await server.dispose();
    }
  });
});
