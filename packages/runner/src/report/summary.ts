import { join } from 'node:path';
import { displayPath } from '@cellrig/core/internal';
import type { Milestone } from '../log/log.js';
import { PAGE_FILE } from './reports.js';
import { count, runPassed, suitePassed, type RunResult, type SuiteResult } from './results.js';

/** The last lines of a run. */
export function summarize(run: RunResult, runDir: string): { milestone: Milestone; text: string } {
  const tests = run.suites.flatMap((suite) => suite.tests);
  const others = (['skipped', 'not-run'] as const).filter((status) => count(tests, status) > 0);
  const counts = (['passed', 'failed', ...others] as const).map(
    (status) => `${count(tests, status)} ${status.replace('-', ' ')}`,
  );
  const passed = runPassed(run);
  const verdict = run.interrupted ? 'INTERRUPTED' : passed ? 'PASS' : 'FAIL';
  const lines = [
    `${verdict} ${counts.join(', ')} in ${run.seconds.toFixed(1)} s`,
    ...(run.interrupted ? [] : run.suites.filter((suite) => !suitePassed(suite)).flatMap(troubles)),
    `report: ${displayPath(join(runDir, PAGE_FILE))}`,
  ];
  return { milestone: passed ? 'passed' : 'failed', text: lines.join('\n') };
}

function troubles({ combination, tests }: SuiteResult): string[] {
  const lines = tests
    .filter(({ status }) => status === 'failed' || status === 'not-run')
    .map(
      ({ name, failure, reason }) =>
        `${combination} ${name}: ${(failure?.message ?? reason ?? '').split('\n')[0] ?? ''}`,
    );
  return lines.length > 0 ? lines : [`${combination}: no test passed`];
}
