import type { DataMapping, Factories, Kpis, Process, Program, WaitOptions } from '@cellrig/core';

/** One step of a test that is reported as a test case of its own. */
export interface ReportFragment {
  /** Ends the step: as failed if given the reason, else as passed. */
  end(failure?: string): void;
}

/** The test that is running. */
export interface Test {
  /** Its file name: `mo_mt_sms.ts`. */
  name(): string;
  getRunDir(): string;
  /** Seconds since it began. */
  elapsedTime(): number;
  /** Marks the test as failed and lets it run on. */
  setFail(failType: string, failMessage: string, stack?: string): void;
  /** Marks the test as skipped, unless it fails. */
  setSkip(reason?: string): void;
  /** Merges KPIs into the report, by top-level name. */
  setKpis(kpis: Kpis): void;
  kpis(): Kpis;
  /** Replaces the test's log as its `system-out` in the JUnit report. */
  setReportStdout(text: string): void;
  /** Runs `step` and reports it as the test case `TEST/name`. A failing step fails the test. */
  reportFragment<T>(name: string, step: () => T | Promise<T>): Promise<T>;
  /** Begins a fragment that the caller ends. One that is still open when the test fails has failed. */
  beginFragment(name: string): ReportFragment;
}

/** What a test is given. Whatever it acquires here is released when it ends, last first. */
export interface TestEnv extends Factories {
  test(): Test;
  /** `config.suite.SUITE`, with all values as text. */
  configSuiteSpecific(): DataMapping;
  /** `config.suite.SUITE.TEST`, with all values as text. */
  configTestSpecific(): DataMapping;

  /** Calls a factory until the suite's resources of its class are used up. */
  allResources<T>(factory: () => Promise<T>): Promise<T[]>;

  /** Starts a program that has to keep running: if it ends by itself, the test fails. */
  launch(program: Program): Promise<Process>;
  /** Runs a program to its end. Rejects on a status other than 0. */
  run(program: Program): Promise<Process>;
  /** Runs when the test's function has returned or thrown, before the things acquired earlier are released. */
  defer(cleanup: () => unknown): void;

  /** Polls until the condition gives a truthy value, and resolves to that. A timeout names `what`. */
  wait<T>(
    what: string,
    condition: () => T | Promise<T>,
    options?: WaitOptions,
  ): Promise<Exclude<T, false | null | undefined>>;
  /** Like `wait`, and resolves to whether the condition came true in time. */
  waitNoRaise(what: string, condition: () => unknown, options?: WaitOptions): Promise<boolean>;
  sleep(seconds: number): Promise<void>;
  /** Asks the person at the terminal. Fails when there is no input to read. */
  prompt(message?: string): Promise<string>;

  log(...parts: unknown[]): void;
  dbg(...parts: unknown[]): void;
  err(...parts: unknown[]): void;
}
