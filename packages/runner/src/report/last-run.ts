import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';
import type { Choice } from '../run/selection.js';
import { RESULTS_FILE } from './reports.js';
import type { RunResult } from './results.js';

/** The tests that failed in the last run in `outDir`, or that it did not get to. */
export function lastFailures(outDir: string): Choice[] {
  const file = join(outDir, 'last_run', RESULTS_FILE);
  try {
    const { suites } = JSON.parse(readFileSync(file, 'utf8')) as RunResult;
    return suites.flatMap(({ combination, tests }) => {
      const failed = tests.filter(({ status }) => status === 'failed' || status === 'not-run');
      return failed.length > 0 ? [{ name: combination, tests: failed.map(({ name }) => `=${name}`) }] : [];
    });
  } catch (error) {
    const origin = { file };
    if (codeOf(error) === 'ENOENT')
      throw new CellrigError('not-found', 'there is no earlier run to repeat', { origin });
    throw new CellrigError('invalid', `cannot be read as a run's results: ${messageOf(error)}`, { origin });
  }
}
