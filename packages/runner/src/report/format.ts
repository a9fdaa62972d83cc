import type { RunResult, Status, SuiteResult, TestResult } from './results.js';

/** How many tests and fragments have each status. */
export type Tally = Record<Status, number>;

/** A report in the pieces that change on their own. Blanks may come between any two. */
export interface Format {
  head(run: RunResult, tally: Tally): string;
  suiteHead(run: RunResult, suite: SuiteResult, index: number, tally: Tally): string;
  test(suite: SuiteResult, test: TestResult, position: number): string;
  readonly suiteFoot: string;
  foot(run: RunResult): string;
}

/** A test, followed by its fragments. */
export function casesOf(test: TestResult): TestResult[] {
  const fragments = test.details?.fragments ?? [];
  return [test, ...fragments.map((fragment) => ({ ...fragment, name: `${test.name}/${fragment.name}` }))];
}

/** results.json. */
export const json: Format = {
  head: (run) => opened({ ...run, suites: undefined }, 'suites'),
  suiteHead: (_run, suite, index) => comma(index) + opened({ ...suite, tests: undefined }, 'tests'),
  test: (_suite, test, position) => comma(position) + JSON.stringify(test),
  suiteFoot: ']}',
  foot: () => ']}',
};

function opened(fields: object, list: string): string {
  return `${JSON.stringify(fields).slice(0, -1)},"${list}":[`;
}

function comma(position: number): string {
  return position === 0 ? '' : ',';
}
