import { extname, join } from 'node:path';
import { CellrigError } from '@cellrig/core';
import {
  checkSettings,
  chosenReporters,
  didYouMean,
  gathering,
  planCombination,
  type Combination,
  type Lab,
} from '@cellrig/core/internal';
import { runtimeFor } from './runtimes.js';
import type { Job } from './session.js';

/** Plans all combinations and selects their tests, so that any fault shows before equipment is touched. */
export async function prepareJobs(
  lab: Lab,
  choices: readonly Combination[],
  patterns: readonly string[],
): Promise<Job[]> {
  const jobs = await lab.registry.settle(() =>
    gathering((faults) => {
      faults.attempt(() => chosenReporters(lab));
      return choices.flatMap((choice) => faults.attempt(() => prepare(lab, choice, patterns)) ?? []);
    }),
  );
  const tests = [...new Set(jobs.flatMap(({ plan }) => plan.suite.tests))];
  const idle = patterns.find((pattern) => !tests.some((test) => selects(pattern, test)));
  if (idle !== undefined) {
    const hint = didYouMean(idle.replace(/^=/, ''), tests.map(stem)) || ` There are: ${tests.join(', ')}`;
    throw new CellrigError('not-found', `-t ${idle} matches no test.${hint}`);
  }
  return jobs;
}

function prepare(lab: Lab, choice: Combination, patterns: readonly string[]): Job {
  const plan = planCombination(lab, choice);
  const selected = plan.suite.tests.filter(
    (test) => patterns.length === 0 || patterns.some((pattern) => selects(pattern, test)),
  );
  for (const test of selected) runtimeFor(join(plan.suite.dir, test), lab.registry);
  checkSettings(lab, plan);
  return { plan, selected };
}

function selects(pattern: string, test: string): boolean {
  return pattern.startsWith('=') ? [test, stem(test)].includes(pattern.slice(1)) : test.includes(pattern);
}

function stem(test: string): string {
  return test.slice(0, -extname(test).length);
}
