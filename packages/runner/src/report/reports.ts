import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '@cellrig/core';
import type { Log } from '../log/log.js';
import { replaceFile } from '../run/directories.js';
import { toHtml } from './html/page.js';
import { toJunit } from './junit.js';
import { count, type RunResult, type SuiteResult } from './results.js';

export const RESULTS_FILE = 'results.json';
export const PAGE_FILE = 'report.html';

/** Keeps a run's reports on disk up to date, so that they tell the truth however the run ends. */
export class Reports {
  readonly #start = Date.now();
  readonly #suites: SuiteResult[];

  constructor(
    private readonly runDir: string,
    private readonly head: Pick<RunResult, 'trial' | 'hostname' | 'refs' | 'postponed'>,
    suites: readonly SuiteResult[],
    private readonly log: Log,
  ) {
    this.#suites = [...suites];
    this.#write(this.#result(true), false);
  }

  /** Takes a result in without writing. */
  note(index: number, suite: SuiteResult): void {
    this.#suites[index] = suite;
  }

  update(index: number, suite: SuiteResult): void {
    this.note(index, suite);
    // After the last test, `finish` is about to write.
    if (this.#suites.some(({ tests }) => count(tests, 'not-run') > 0)) this.#write(this.#result(true));
  }

  /** `hurry` aborts when the user will not wait for the page's signalling ladders. */
  async finish(interrupted: boolean, hurry: AbortSignal): Promise<{ result: RunResult; reported: boolean }> {
    const result = this.#result(interrupted);
    const reported = this.#write(result);
    try {
      const page = { runDir: this.runDir, secrets: this.log.secrets, patient: () => !hurry.aborted };
      writeFileSync(join(this.runDir, PAGE_FILE), await toHtml(result, page));
    } catch (error) {
      this.log.err(`cannot write ${PAGE_FILE}: ${messageOf(error)}`);
    }
    return { result, reported };
  }

  #result(interrupted: boolean): RunResult {
    const seconds = (Date.now() - this.#start) / 1000;
    return { format: 1, ...this.head, start: this.#start, seconds, interrupted, suites: this.#suites };
  }

  #write(result: RunResult, flush = true): boolean {
    try {
      replaceFile(join(this.runDir, `${result.trial}.xml`), toJunit(result), flush);
      replaceFile(join(this.runDir, RESULTS_FILE), JSON.stringify(result), flush);
      return true;
    } catch (error) {
      this.log.err(`cannot write the reports: ${messageOf(error)}`);
      return false;
    }
  }
}
