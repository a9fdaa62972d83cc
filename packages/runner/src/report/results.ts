import type { Kpis } from '@cellrig/core';

// The content of a run's results.json. Times are milliseconds since the epoch; paths are relative to the run directory.

/** `not-run` is a selected test that the run did not get to. */
export type Status = 'passed' | 'failed' | 'skipped' | 'not-run';

export interface Failure {
  /** An error's code, or else its name. */
  readonly type: string;
  readonly message: string;
  readonly stack?: string;
}

export interface ProcessSpan {
  readonly name: string;
  readonly host: string;
  /** The files with its stdout and stderr. */
  readonly logs: readonly string[];
  readonly start: number;
  readonly end?: number;
  /** `exited with status 0` */
  readonly outcome?: string;
  /** Its end failed the test. */
  readonly died?: boolean;
  /** It crashed while it was being stopped. */
  readonly crashed?: boolean;
}

export interface WaitSpan {
  readonly what: string;
  readonly start: number;
  readonly end: number;
  readonly met: boolean;
}

export interface UsedEntry {
  readonly class: string;
  readonly label: string;
  readonly type?: string;
}

export interface CaseResult {
  readonly name: string;
  readonly status: Status;
  readonly seconds: number;
  readonly failure?: Failure;
  /** Why it was skipped or did not run. */
  readonly reason?: string;
}

/** Of a test that ran on a faster clock. The times in its details are on that clock; its own `seconds` are real. */
export interface PaceResult {
  readonly speed: number;
  /** When the test really began. */
  readonly realStart: number;
  /** How long the test took on that clock. */
  readonly seconds: number;
  /** The furthest that the network was behind that clock, in its seconds. */
  readonly lag: number;
}

export interface TestResult extends CaseResult {
  readonly pace?: PaceResult;
  /** Missing for a test that did not run. */
  readonly details?: TestDetails;
  /** What went wrong without failing the test: programs that crashed while they were being stopped. */
  readonly warnings?: readonly string[];
  /** The failed attempts before this one, first first. */
  readonly attempts?: readonly TestResult[];
  /** It passed, but not at the first attempt. */
  readonly flaky?: true;
}

export interface TestDetails {
  readonly start: number;
  /** When the test's code had ended and its clean-ups began. */
  readonly teardown: number;
  /** Holds the test's `log`, and a directory for each program. */
  readonly dir: string;
  readonly fragments: readonly CaseResult[];
  readonly kpis: Kpis;
  /** The test's log without debug lines, or what the test set instead. */
  readonly stdout: string;
  readonly equipment: readonly UsedEntry[];
  readonly processes: readonly ProcessSpan[];
  readonly waits: readonly WaitSpan[];
}

export interface SuiteResult {
  readonly combination: string;
  readonly suite: string;
  readonly start: number;
  readonly seconds: number;
  readonly tests: readonly TestResult[];
}

export interface TestName {
  readonly combination: string;
  readonly test: string;
}

export interface RunResult {
  readonly format: 1;
  /** The name of the trial's directory. */
  readonly trial: string;
  readonly hostname: string;
  /** By project, the commits that the trial was built from. */
  readonly refs: Readonly<Record<string, string>>;
  readonly start: number;
  readonly seconds: number;
  readonly interrupted: boolean;
  /** What `--speed` asked for. A test without `pace` ran at speed 1 all the same. */
  readonly speed?: number;
  /** In the order in which they were asked for. */
  readonly suites: readonly SuiteResult[];
  /** Failures of an earlier run that this one, a narrowed `--rerun-failed`, has left for later. */
  readonly postponed?: readonly TestName[];
  /** What fails the run and belongs to no test, such as a log that could not be written. */
  readonly errors?: readonly string[];
}

export function count(cases: readonly CaseResult[], status: Status): number {
  return cases.filter((result) => result.status === status).length;
}

/** `3 passed (1 flaky)`, `2 not run` */
export function describeCount(tests: readonly TestResult[], status: Status): string {
  const flaky = status === 'passed' ? tests.filter((test) => test.flaky).length : 0;
  return `${count(tests, status)} ${status.replace('-', ' ')}${flaky > 0 ? ` (${flaky} flaky)` : ''}`;
}

/** A suite in which no test passed has failed. */
export function suitePassed({ tests }: SuiteResult): boolean {
  return count(tests, 'passed') > 0 && count(tests, 'failed') + count(tests, 'not-run') === 0;
}

export function runPassed({ suites, interrupted, errors = [] }: RunResult): boolean {
  return !interrupted && errors.length === 0 && suites.every(suitePassed);
}
