import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';
import { RESULTS_FILE } from './reports.js';
import type { RunResult, TestName } from './results.js';

/** The tests that failed in the last run in `outDir`, or that it did not get to or left for later. */
export function lastFailures(outDir: string): TestName[] {
  const file = join(outDir, 'last_run', RESULTS_FILE);
  try {
    const { suites, postponed = [] } = JSON.parse(readFileSync(file, 'utf8')) as RunResult;
    const failed = suites.flatMap(({ combination, tests }) =>
      tests
        .filter(({ status }) => status === 'failed' || status === 'not-run')
        .map(({ name }) => ({ combination, test: name })),
    );
    return [...failed, ...postponed];
  } catch (error) {
    const origin = { file };
    if (codeOf(error) === 'ENOENT')
      throw new CellrigError('not-found', 'there is no earlier run to repeat', { origin });
    throw new CellrigError('invalid', `cannot be read as a run's results: ${messageOf(error)}`, { origin });
  }
}
