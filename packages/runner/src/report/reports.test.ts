import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Log } from '../log/log.js';
import { Layout } from './layout.js';
import { Reports } from './reports.js';
import { runPassed } from './results.js';

const root = mkdtempSync(join(tmpdir(), 'reports-'));
afterAll(() => rmSync(root, { recursive: true }));
const patient = new AbortController().signal;

function open(sizes, listeners) {
  const dir = mkdtempSync(join(root, 'run'));
  const suites = sizes.map((length, index) => ({
    combination: `s${index}`,
    suite: 's',
    start: 0,
    seconds: 0,
    tests: Array.from({ length }, (_, n) => ({ name: `t${n}`, status: 'not-run', seconds: 0, reason: 'not yet' })),
  }));
  const reports = new Reports(dir, { trial: 'trial', hostname: 'h', refs: {} }, suites, new Log([]), listeners);
  return { dir, reports, read: (file) => readFileSync(join(dir, file), 'utf8') };
}

const passed = (name) => ({ name, status: 'passed', seconds: 1 });
const failed = (name, message) => ({ name, status: 'failed', seconds: 1, failure: { type: 'Error', message } });

it('has whole and true files after each result, in whatever order and size they come', () => {
  const step = fc.tuple(fc.nat(2), fc.nat(4), fc.oneof(fc.nat(3), fc.nat(3000)));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 20, size: 'max' }), (steps) => {
      const { reports, read } = open([5, 5, 5]);
      const suites = [0, 1, 2].map((index) => reports.begin(index));
      for (const [suite, test, size] of steps) {
        suites[suite].add(size === 0 ? passed(`t${test}`) : failed(`t${test}`, 'é'.repeat(size)));
        const tests = reports.result.suites.flatMap((one) => one.tests);
        const stored = JSON.parse(read('results.json'));
        expect([stored.interrupted, stored.suites.flatMap((one) => one.tests)]).toEqual([true, tests]);

        const xml = read('trial.xml').replace(/>\s+(?=<|$)/g, '>');
        const inner = { passed: '/>', 'not-run': '><error type="not-run">could not run: not yet</error></testcase>' };
        const cases = tests.map(({ name, status, seconds, failure }, index) => {
          const rest =
            inner[status] ??
            `><failure type="Error" message="${failure.message}">${failure.message}</failure></testcase>`;
          return `<testcase name="${name}" classname="s${Math.floor(index / 5)}" time="${seconds}.000"${rest}`;
        });
        const body = [0, 5, 10].map(
          (from) => `<testsuite><properties/>${cases.slice(from, from + 5).join('')}</testsuite>`,
        );
        expect(xml.replace(/(<\?xml|<testsuites?) [^>]*/g, '$1')).toBe(
          `<?xml><testsuites>${body.join('')}</testsuites>`,
        );
        const count = (status) => tests.filter((one) => one.status === status).length;
        expect(xml).toContain(`name="trial" tests="15" errors="${count('not-run')}" failures="${count('failed')}"`);
      }
    }),
    { seed: 1, numRuns: 20 },
  );
});

it.each([
  ['small', 300, 1],
  ['large', 70_000, 1],
  ['side by side', 5000, 4],
])('patches a small multiple of the text when the results are %s', (_, size, lanes) => {
  const layout = new Layout();
  const count = 1000;
  for (let index = 0; index < count; index++) layout.append('x'.repeat(200));
  let written = 0;
  for (let step = 0; step < count; step++) {
    layout.place((step % lanes) * (count / lanes) + Math.floor(step / lanes), 'y'.repeat(size));
    for (const { bytes } of layout.takePatches()) written += bytes.length;
  }
  expect(layout.compact().equals(Buffer.alloc(count * size, 'y'))).toBe(true);
  expect(written / (count * size)).toBeLessThan(6);
});

it('makes up for a write that failed, and leaves only the reports in the end', async () => {
  const { dir, reports, read } = open([3]);
  const suite = reports.begin(0);
  mkdirSync(join(dir, '.results.json.next'));
  suite.add(passed('t0'));
  rmSync(join(dir, '.results.json.next'), { recursive: true });
  for (const name of ['t1', 't2']) suite.add(passed(name));
  expect(JSON.parse(read('results.json')).suites[0].tests).toEqual(['t0', 't1', 't2'].map(passed));
  await reports.finish(false, patient);
  expect(runPassed(JSON.parse(read('results.json')))).toBe(true);
  expect(readdirSync(dir).sort()).toEqual(['report.html', 'results.json', 'trial.xml']);
});

it('fails the run in the other reports when the page cannot be written', async () => {
  const { dir, reports, read } = open([1]);
  reports.begin(0).add(passed('t0'));
  mkdirSync(join(dir, 'report.html'));
  expect(await reports.finish(false, patient)).toBeUndefined();
  expect(JSON.parse(read('results.json')).errors).toEqual([
    expect.stringMatching(/^cannot write .*report.html: EISDIR/),
  ]);
  expect(read('trial.xml')).toMatch(
    /<testsuites name="trial" tests="2" errors="1"[^]*<error type="run" message="cannot write/,
  );
});

it('tells listeners of each result, and fails the run for one that throws', async () => {
  const heard = [];
  const { reports, read } = open(
    [1],
    [
      { name: 'broken', test: () => Promise.reject(new Error('no route')) },
      {
        name: 'good',
        test: ({ status }, { amended }) => heard.push([status, amended]),
        end: ({ errors }) => heard.push(errors),
      },
    ],
  );
  const suite = reports.begin(0);
  suite.add(passed('t0'));
  suite.add(failed('t0', 'late'));
  await reports.finish(false, patient);
  expect(heard).toEqual([['passed', false], ['failed', true], ['broken failed: no route']]);
  expect(read('report.html')).toContain('broken failed: no route');
});
