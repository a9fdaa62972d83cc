import type { Logger } from '@cellrig/core';
import type { Combination, Lab } from '@cellrig/core/internal';
import type { TestName } from '../report/results.js';
import { prepareJobs } from './selection.js';
import type { Job } from './session.js';

export interface Narrowing {
  /** Default: all that had a failure. */
  readonly combinations: readonly Combination[] | undefined;
  /** As for `-t`. */
  readonly patterns: readonly string[];
}

/** The jobs that repeat earlier failures, and the failures that the narrowing leaves for a later run. */
export async function prepareRerun(
  lab: Lab,
  failures: readonly TestName[],
  { combinations, patterns }: Narrowing,
  log: Logger,
): Promise<{ jobs: Job[]; postponed: TestName[] }> {
  const choices =
    combinations ?? [...new Set(failures.map(({ combination }) => combination))].map((name) => ({ name }));
  const open = new Set(failures);
  const jobs = (choices.length > 0 ? await prepareJobs(lab, choices, patterns) : []).map(({ plan, selected }) => {
    const own = failures.filter(({ combination }) => combination === plan.combination);
    for (const failure of own) {
      const isGone = !plan.suite.tests.includes(failure.test);
      if (isGone) log.err(`warning: ${plan.combination} ${failure.test} failed last time, and exists no more`);
      if (isGone || selected.includes(failure.test)) open.delete(failure);
    }
    return { plan, selected: selected.filter((test) => own.some((failure) => failure.test === test)) };
  });
  return { jobs: jobs.filter(({ selected }) => selected.length > 0), postponed: [...open] };
}
