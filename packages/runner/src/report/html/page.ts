import { availableParallelism } from 'node:os';
import { describeSpeed } from '../../clock/wording.js';
import { schedule } from '../../run/schedule.js';
import {
  count,
  describeCount,
  runPassed,
  suitePassed,
  type RunResult,
  type Status,
  type SuiteResult,
  type TestResult,
} from '../results.js';
import { SCRIPT, STYLE } from './assets.js';
import { html, linkTo, Markup } from './markup.js';
import { badge, causeOf, testSections, type PageContext } from './test-section.js';

const ORDER: readonly Status[] = ['failed', 'not-run', 'passed', 'skipped'];
const LINES_OF_CAUSE = 4;
/** Bytes for logs and ladders: for one test, and for all tests of that outcome together. */
const BUDGET = { failed: { each: 768 << 10, all: 12 << 20 }, passed: { each: 192 << 10, all: 4 << 20 } };
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** report.html: one file that needs nothing else, with the failures first. */
export async function toHtml(run: RunResult, page: PageContext): Promise<string> {
  const suites = run.suites
    .map((suite) => ({
      ...suite,
      tests: suite.tests.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status)),
    }))
    .sort((a, b) => Number(suitePassed(a)) - Number(suitePassed(b)));
  const tests = suites.flatMap((suite) => suite.tests);
  const numbers = new Map(tests.map((test, index) => [test, index]));
  const idOf = (test: TestResult): string => `test-${numbers.get(test) ?? ''}`;
  const everyAttempt = tests.flatMap((test) => [test, ...(test.attempts ?? [])]);
  const sharers = new Map(ORDER.map((status) => [status, count(everyAttempt, status)]));
  const budgetOf = ({ status }: TestResult): number => {
    const { each, all } = BUDGET[status === 'failed' ? 'failed' : 'passed'];
    return Math.min(each, Math.floor(all / (sharers.get(status) ?? 1)));
  };

  const sections = new Map<TestResult, Markup>();
  await schedule(
    tests,
    availableParallelism(),
    () => true,
    async (test) => void sections.set(test, await testSections(test, idOf(test), budgetOf, page)),
  );

  const verdict = run.interrupted ? 'Interrupted' : runPassed(run) ? 'Passed' : 'Failed';
  const counts = ORDER.filter((status) => count(tests, status) > 0).map((status) => describeCount(tests, status));
  const refs = Object.entries(run.refs).map(([project, ref]) => html`<dt>${project}</dt><dd>${ref}</dd>`);
  const suiteSection = (suite: SuiteResult): Markup =>
    html`<article>
      <h3>${badge(suitePassed(suite) ? 'passed' : 'failed')} ${suite.combination} <small>${suite.seconds.toFixed(1)} s</small></h3>
      ${suite.tests.map((test) => sections.get(test))}
    </article>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${verdict}: ${run.trial}</title>
        ${new Markup(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1><span class="${runPassed(run) ? 'good' : 'bad'}">${verdict}:</span> ${counts.join(', ')}</h1>
          <p class="note">
            Trial ${run.trial} on ${run.hostname}, ${new Date(run.start).toISOString().slice(0, 19).replace('T', ' ')} UTC,
            ${run.seconds.toFixed(1)} s${describeSpeed(run)}. <a href="./log">log</a> <a href="${linkTo(`${run.trial}.xml`)}">JUnit</a>
          </p>
        </header>
        ${overview(suites, run.errors ?? [], idOf)} ${remarksSection('Flaky', suites, idOf, flakesOf)}
        ${remarksSection('Warnings', suites, idOf, ({ warnings = [] }) => warnings)}
        <h2>Combinations</h2>
        ${suites.map(suiteSection)} ${refs.length > 0 && html`<h2>Build</h2><dl>${refs}</dl>`}
        ${new Markup(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`.text;
}

function overview(
  suites: readonly SuiteResult[],
  errors: readonly string[],
  idOf: (test: TestResult) => string,
): Markup | false {
  const items = suites
    .filter((suite) => !suitePassed(suite))
    .flatMap(({ combination, tests }) => {
      // Tests that did not run share one reason, so the first speaks for all.
      const bad = [
        ...tests.filter(({ status }) => status === 'failed'),
        ...tests.filter(({ status }) => status === 'not-run').slice(0, 1),
      ];
      if (bad.length === 0) return [html`<li><b>${combination}</b><pre>no test passed</pre></li>`];
      return bad.map(
        (test) =>
          html`<li><a href="#${idOf(test)}"><b>${combination}</b> ${test.name}</a><pre>${briefCauseOf(test)}</pre></li>`,
      );
    });
  items.push(...errors.map((error) => html`<li><b>The run</b><pre>${error}</pre></li>`));
  return items.length > 0 && html`<h2>What failed</h2><ul class="failures">${items}</ul>`;
}

/** A list of what `remarksOn` has to say of each test, if anything. */
function remarksSection(
  title: string,
  suites: readonly SuiteResult[],
  idOf: (test: TestResult) => string,
  remarksOn: (test: TestResult) => readonly string[],
): Markup | false {
  const items = suites.flatMap(({ combination, tests }) =>
    tests.flatMap((test) =>
      remarksOn(test).map(
        (text) => html`<li><a href="#${idOf(test)}"><b>${combination}</b> ${test.name}</a><pre>${text}</pre></li>`,
      ),
    ),
  );
  return items.length > 0 && html`<h2>${title}</h2><ul class="failures ${title.toLowerCase()}">${items}</ul>`;
}

function flakesOf({ flaky, attempts = [] }: TestResult): string[] {
  return flaky ? attempts.map((attempt, index) => `Attempt ${index + 1}: ${briefCauseOf(attempt)}`) : [];
}

function briefCauseOf(test: TestResult): string {
  return (causeOf(test) ?? '').split('\n').slice(0, LINES_OF_CAUSE).join('\n');
}
