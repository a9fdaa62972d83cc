import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';

const resultsOf = (run) => JSON.parse(run.read('results.json'));
const resultOf = (run, name) =>
  resultsOf(run)
    .suites.flatMap(({ tests }) => tests)
    .find((test) => test.name === name);
const BEHIND = /^the machine cannot keep up with speed \d+: the network fell up to [\d.]+ s behind its clock\n/;

// Each of these waits would outlast Jest's patience in real time, and none may end early on the lab's clock.
const SCRIPT = `
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
export default async (tenv) => {
  const lasts = async (name, wait) => {
    const [start, elapsed] = [Date.now(), tenv.test().elapsedTime()];
    await wait();
    assert.ok(Date.now() - start >= 199_000 && tenv.test().elapsedTime() - elapsed >= 199, name);
  };
  await Promise.all([
    lasts('setTimeout', () => setTimeout(200_000)),
    lasts('tenv.sleep', () => tenv.sleep(200)),
    lasts('tenv.wait', () => tenv.waitNoRaise('nothing', () => false, { timeout: 200 })),
    lasts('a program', () => tenv.run({ name: 'sleep', argv: ['sleep', '200'] })),
  ]);
  const before = Date.now();
  const date = await tenv.run({ name: 'date', argv: ['date', '+%s%3N'] });
  tenv.test().setKpis({ before, date: Number(date.getStdout()), after: Date.now() });
};`;

const PYTHON = `
import select, threading, time
from osmo_gsm_tester.testenv import *
def lasts(seconds, wait, *args):
    start = time.monotonic()
    wait(*args)
    assert time.monotonic() - start >= seconds * 0.99, wait
for wait in [time.sleep, sleep, threading.Event().wait]:
    lasts(150, wait, 150)
# Less than a real millisecond, for which libfaketime alone would not wait at all.
for _ in range(50):
    lasts(0.1, select.poll().poll, 100)
    lasts(0.1, select.epoll().poll, 0.1)
`;

describe('at speed 400, without a network', () => {
  const lab = createLab({
    'suites/clocks/suite.conf': 'defaults: { timeout: 10h }',
    'suites/clocks/script.ts': SCRIPT,
    'suites/clocks/python.py': PYTHON,
    'suites/late/suite.conf': 'defaults: { timeout: 5m }',
    'suites/late/late.ts': 'export default (tenv) => tenv.sleep(3000);',
    'suites/far/suite.conf': 'resources: { run_node: [{ label: far }] }',
    'suites/far/far.ts': 'export default (tenv) => tenv.test().setKpis({ now: Date.now() });',
  });
  let run, start, end;
  beforeAll(async () => {
    start = Date.now();
    run = await lab.demo(['trial', '--speed', '400', '-j', '3', '-s', 'clocks', '-s', 'late', '-s', 'far']);
    end = Date.now();
  });
  afterAll(() => lab.dispose());

  it.each(['script', 'python'])('speeds up every kind of wait in a %s test', (name) => {
    expect(run.test(name)).toMatchObject({ status: 'passed', message: '' });
  });

  it('gives the test, its programs and the timeline one time', () => {
    const { kpis, processes } = resultOf(run, 'script.ts').details;
    const span = processes.find(({ name }) => name === 'date');
    expect([kpis.before, kpis.date, kpis.after]).toEqual([kpis.before, kpis.date, kpis.after].toSorted());
    // cellrig reckons the lab's time from its own clock, which is true to a real millisecond.
    expect(span.start).toBeGreaterThan(kpis.before - 400);
    expect(span.end).toBeGreaterThan(kpis.date - 400);
    expect(span.end).toBeLessThan(kpis.after + 400);
  });

  it("counts a test's timeout on the lab's clock", () => {
    const message = expect.stringContaining('the test reached its timeout of 300 s');
    expect(run.test('late')).toMatchObject({ status: 'failed', type: 'timeout', message });
  });

  it('runs what cannot follow in real time, and says so', () => {
    expect(run.output).toMatch(/far runs at speed 1: run_node "far".* cannot follow a faster clock/);
    const { pace, details } = resultOf(run, 'far.ts');
    expect(pace).toBeUndefined();
    expect(details.kpis.now).toBeLessThanOrEqual(end);
  });

  it('keeps real time towards the outside', () => {
    const results = resultsOf(run);
    const { seconds, pace } = resultOf(run, 'script.ts');
    expect(pace.seconds).toBeGreaterThan(200);
    expect(seconds).toBeLessThan((end - start) / 1000);
    for (const time of [results.start, pace.realStart, ...results.suites.map((suite) => suite.start)])
      expect(start <= time && time <= end).toBe(true);
    expect(run.read('trial.xml')).toContain(`time="${seconds.toFixed(3)}"`);
  });

  it('states the speed in every report', () => {
    expect(resultsOf(run).speed).toBe(400);
    expect(run.read('trial.xml').match(/(?<=name="speed" value=")\d+/g)).toEqual(['400', '400', '1']);
    for (const text of [run.output, run.read('log_brief'), run.read('report.html')])
      expect(text).toContain('at speed 400 (1 of them at speed 1)');
  });
});

describe('on the real Osmocom programs', () => {
  let lab;
  afterEach(() => lab.dispose());

  it('puts logs, captures and the timeline on one time axis', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', 'bringup', '--speed', '3']);
    const { status, details } = resultOf(run, 'bringup.ts');
    expect(status).toBe('passed');
    const bsc = details.processes.find(({ name }) => name === 'osmo-bsc');

    const pcap = join(run.dir, run.files(/osmo-bsc\.pcap$/)[0]);
    const packets = execFileSync('tcpdump', ['-tt', '-nr', pcap, 'tcp port 3002'], { encoding: 'utf8', stdio: 'pipe' });
    const captured = packets.match(/^\d+\.\d+/gm).map((seconds) => seconds * 1000);
    const stamps = readFileSync(join(run.dir, bsc.logs[1]), 'utf8').matchAll(
      /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3}) /gm,
    );
    const logged = [...stamps].map(([, year, month, ...rest]) => new Date(year, month - 1, ...rest).getTime());
    for (const times of [captured, logged]) {
      expect(times.length).toBeGreaterThan(10);
      // A program may log before cellrig has noted its start.
      expect(times.at(-1)).toBeGreaterThan(bsc.start);
      expect(times.at(-1)).toBeLessThan(resultOf(run, 'bringup.ts').pace.seconds * 1000 + details.start);
    }
    expect(logged.at(-1)).toBeLessThanOrEqual(bsc.end + 10);
    expect(run.read('report.html')).toMatch(/Reset Ack/i);
  });

  it('blames the machine at an impossible speed', async () => {
    lab = createLab();
    const run = await lab.demo(['-s', 'sms', '--speed', '10000']);
    expect(run.test('mo_mt_sms')).toMatchObject({ status: 'failed', message: expect.stringMatching(BEHIND) });
  });

  it('runs a trial with a statically linked program in real time', async () => {
    lab = createLab({ 'suites/mine/suite.conf': '', 'suites/mine/empty.ts': 'export default () => {};' });
    mkdirSync(lab.path('osmo-msc/bin'), { recursive: true });
    copyFileSync('/sbin/ldconfig', lab.path('osmo-msc/bin/osmo-msc'));
    await lab.cellrig(['trial', 'pack', 'static', 'osmo-msc']);
    const run = await lab.demo(['static', '-s', 'mine', '--speed', '10']);
    expect(run.output).toContain("mine runs at speed 1: the trial's osmo-msc (statically linked) cannot follow");
    expect(run.status).toBe(0);
  });

  it('refuses a speed that is none, and a debugger beside one', async () => {
    lab = createLab();
    for (const [args, message] of [
      [['--speed', '0.5'], /Expected a number from 1 to 10000/],
      [['--speed', 'fast'], /Expected a number from 1 to 10000/],
      [['-s', 'sms', '--speed', '2', '--debug'], /--debug and --speed exclude each other/],
    ])
      expect(await lab.cellrig(['demo', ...args])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
