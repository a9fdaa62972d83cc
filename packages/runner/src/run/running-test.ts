import { labClock, messageOf, type Kpis } from '@cellrig/core';
import type { TestContext } from '../context/test-context.js';
import type { CaseResult, Failure } from '../report/results.js';
import type { ReportFragment, Test } from '../test-env.js';
import { failureOf } from './failure.js';

/** What a test says about itself for the report. */
export class TestNotes {
  readonly failures: Failure[] = [];
  readonly #fragments: { readonly name: string; readonly start: number; result?: CaseResult }[] = [];
  skip: { readonly reason?: string } | undefined;
  stdout: string | undefined;

  /** Returns the function that ends the fragment. */
  beginFragment(name: string): (failure?: Failure) => void {
    const index = this.#fragments.push({ name, start: Date.now() }) - 1;
    return (failure) => this.#endFragment(index, failure);
  }

  /** Those that are still open end like the test. */
  fragments(testFailure: Failure | undefined): CaseResult[] {
    for (const index of this.#fragments.keys()) this.#endFragment(index, testFailure);
    return this.#fragments.flatMap(({ result }) => result ?? []);
  }

  #endFragment(index: number, failure: Failure | undefined): void {
    const fragment = this.#fragments[index];
    if (!fragment) return;
    const seconds = (Date.now() - fragment.start) / 1000;
    fragment.result ??= { name: fragment.name, status: failure ? 'failed' : 'passed', seconds, failure };
  }
}

/** `tenv.test()`. */
export class RunningTest implements Test {
  readonly #name: string;
  readonly #dir: string;
  readonly #context: TestContext;
  readonly #notes: TestNotes;
  readonly #start = labClock.monotonic();

  constructor(name: string, dir: string, context: TestContext, notes: TestNotes) {
    this.#name = name;
    this.#dir = dir;
    this.#context = context;
    this.#notes = notes;
  }

  name(): string {
    return this.#name;
  }

  getRunDir(): string {
    return this.#dir;
  }

  elapsedTime(): number {
    return (labClock.monotonic() - this.#start) / 1000;
  }

  setFail(failType: string, failMessage: string, stack?: string): void {
    this.#notes.failures.push({ type: messageOf(failType), message: messageOf(failMessage), stack });
  }

  setSkip(reason?: string): void {
    this.#notes.skip = { reason };
  }

  setKpis(kpis: Kpis): void {
    this.#context.addKpis(kpis);
  }

  kpis(): Kpis {
    return this.#context.kpis;
  }

  setReportStdout(text: string): void {
    this.#notes.stdout = messageOf(text);
  }

  async reportFragment<T>(name: string, step: () => T | Promise<T>): Promise<T> {
    const end = this.#notes.beginFragment(name);
    try {
      const value = await step();
      end();
      return value;
    } catch (error) {
      end(failureOf(error));
      throw error;
    }
  }

  beginFragment(name: string): ReportFragment {
    const end = this.#notes.beginFragment(name);
    return { end: (failure) => end(failure ? { type: 'Error', message: failure } : undefined) };
  }
}
