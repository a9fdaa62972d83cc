import { displayPath } from '@cellrig/core/internal';
import { describeSpeed } from '../clock/wording.js';
import type { Milestone } from '../log/log.js';
import { headline } from './limits.js';
import { count, describeCount, runPassed, suitePassed, type RunResult, type SuiteResult } from './results.js';

/** The last lines of a run. `page` is the path of report.html, if that could be written. */
export function summarize(
  run: RunResult,
  page: string | undefined,
  remarks: readonly string[] = [],
): { milestone: Milestone; text: string } {
  const tests = run.suites.flatMap((suite) => suite.tests);
  const others = (['skipped', 'not-run'] as const).filter((status) => count(tests, status) > 0);
  const counts = (['passed', 'failed', ...others] as const).map((status) => describeCount(tests, status));
  const warnings = run.suites.flatMap(({ combination, tests }) =>
    tests.flatMap(({ name, warnings = [] }) =>
      warnings.map((text) => `warning: ${combination} ${name}: ${headline(text)}`),
    ),
  );
  if (warnings.length > 0) counts.push(`${warnings.length} warning${warnings.length === 1 ? '' : 's'}`);
  const passed = runPassed(run);
  const verdict = run.interrupted ? 'INTERRUPTED' : passed ? 'PASS' : 'FAIL';
  const lines = [
    `${verdict} ${counts.join(', ')} in ${run.seconds.toFixed(1)} s${describeSpeed(run)}`,
    ...(run.interrupted ? [] : run.suites.filter((suite) => !suitePassed(suite)).flatMap(troubles)),
    ...(run.errors ?? []).map(headline),
    ...run.suites.flatMap(flakes),
    ...warnings,
    ...remarks,
    ...(page === undefined ? [] : [`report: ${displayPath(page)}`]),
  ];
  return { milestone: passed ? 'passed' : 'failed', text: lines.join('\n') };
}

function flakes({ combination, tests }: SuiteResult): string[] {
  return tests
    .filter(({ flaky }) => flaky)
    .map(({ name, attempts = [] }) => {
      const cause = headline(attempts.at(-1)?.failure?.message ?? '');
      return `flaky: ${combination} ${name} passed at attempt ${attempts.length + 1}, after: ${cause}`;
    });
}

function troubles({ combination, tests }: SuiteResult): string[] {
  const lines = tests
    .filter(({ status }) => status === 'failed' || status === 'not-run')
    .map(({ name, failure, reason }) => `${combination} ${name}: ${headline(failure?.message ?? reason ?? '')}`);
  return lines.length > 0 ? lines : [`${combination}: no test passed`];
}
