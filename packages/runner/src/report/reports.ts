import { join } from 'node:path';
import { messageOf, type Ladder } from '@cellrig/core';
import { displayPath } from '@cellrig/core/internal';
import type { Log } from '../log/log.js';
import { json } from './format.js';
import { Dissector } from './html/dissector.js';
import { toHtml } from './html/page.js';
import { junit } from './junit.js';
import { reportable } from './limits.js';
import { Listeners, type ResultListener } from './listeners.js';
import { LiveReport } from './live-report.js';
import { PatchedFile } from './patched-file.js';
import { count, type RunResult, type SuiteResult, type TestResult } from './results.js';

export const RESULTS_FILE = 'results.json';
const PAGE_FILE = 'report.html';

/** Takes the results of one combination. */
export interface SuiteReport {
  /** A test has begun to capture packets. */
  capturing(): void;
  /** A test's result, or a correction of it. By default it is final, and amends any that the test had. */
  add(test: TestResult, about?: { readonly amended: boolean; readonly final: boolean }): void;
  /** Like `add`, for the files alone. */
  write(test: TestResult): void;
  /** The tests that have no result yet will not run. */
  giveUp(reason: string): void;
}

/** Keeps a run's reports on disk up to date, so that they tell the truth however the run ends. */
export class Reports {
  readonly #start = Date.now();
  readonly #suites: (SuiteResult & { tests: TestResult[]; start: number; seconds: number })[];
  readonly #files: readonly LiveReport[];
  readonly #errors: string[] = [];
  readonly #listeners: Listeners;
  readonly #dissector: Dissector;
  #toCome: number;
  #changes = 0;
  #end: { readonly interrupted: boolean; readonly time: number } | undefined;

  constructor(
    private readonly runDir: string,
    private readonly head: Pick<RunResult, 'trial' | 'hostname' | 'refs' | 'postponed' | 'speed'>,
    suites: readonly SuiteResult[],
    private readonly log: Log,
    listeners: readonly ResultListener[] = [],
    ladders: () => Promise<readonly Ladder[]> = () => Promise.resolve([]),
  ) {
    this.#suites = suites.map((suite) => ({ ...suite, tests: [...suite.tests] }));
    this.#listeners = new Listeners(listeners, (message) => this.addError(message));
    this.#dissector = new Dissector(runDir, ladders);
    this.#toCome = suites.reduce((sum, { tests }) => sum + count(tests, 'not-run'), 0);
    this.#files = [
      new LiveReport(join(runDir, `${head.trial}.xml`), junit, this.result),
      new LiveReport(join(runDir, RESULTS_FILE), json, this.result),
    ];
    this.#save(false);
  }

  /** Until `finish`, that of an interrupted run. */
  get result(): RunResult {
    const { interrupted = true, time = Date.now() } = this.#end ?? {};
    const errors = [...this.#errors, ...this.log.lost.describe()];
    const times = { start: this.#start, seconds: (time - this.#start) / 1000 };
    return {
      format: 1,
      ...this.head,
      ...times,
      interrupted,
      ...(errors.length > 0 && { errors }),
      suites: this.#suites,
    };
  }

  /** The combination at `index` starts now. */
  begin(index: number): SuiteReport {
    const suite = this.#suites[index];
    if (!suite) throw new RangeError(`there is no combination ${index}`);
    suite.start = Date.now();
    const positions = new Map(suite.tests.map(({ name }, position) => [name, position]));
    /** Returns whether the test had a result before. */
    const set = (test: TestResult): boolean => {
      const position = positions.get(test.name) ?? -1;
      const old = suite.tests[position];
      if (!old) throw new RangeError(`${suite.combination} has no test ${test.name}`);
      suite.tests[position] = test;
      for (const file of this.#files) file.setTest(index, suite, position, old);
      const isFirst = old.status === 'not-run';
      if (isFirst || old.attempts?.length !== test.attempts?.length) suite.seconds = (Date.now() - suite.start) / 1000;
      if (!isFirst) return true;
      this.#toCome--;
      return false;
    };
    const save = (): void => {
      for (const file of this.#files) file.setSuiteHead(this.result, index);
      // After the last test, `finish` is about to flush.
      this.#save(this.#toCome > 0);
    };
    return {
      capturing: () => this.#dissector.prepare(),
      add: (test, given) => {
        const about = { combination: suite.combination, suite: suite.suite, amended: set(test), final: true, ...given };
        save();
        this.#listeners.tell((listener) => listener.test?.(test, about));
        this.#dissector.readAhead(test);
      },
      write: (test) => {
        set(test);
        save();
      },
      giveUp: (reason) => {
        for (const test of suite.tests) if (test.status === 'not-run') set({ ...test, reason });
        save();
      },
    };
  }

  /** Fails the run for something that belongs to no test. */
  addError(message: string): void {
    const text = reportable(message, this.log);
    if (this.#errors.includes(text)) return;
    this.#errors.push(text);
    this.log.err(text);
    this.#save(true);
  }

  /** Resolves to the path of the page, if it could be written. `hurry` aborts when the user will not wait. */
  async finish(interrupted: boolean, hurry: AbortSignal): Promise<string | undefined> {
    await this.#listeners.settled(hurry);
    this.#end = { interrupted, time: Date.now() };
    this.#save(true);
    this.#listeners.tell((listener) => listener.end?.(this.result, this.runDir));
    await this.#listeners.settled(hurry);

    return this.#writeFinalPage(hurry).finally(() => this.#dissector.close());
  }

  async #writeFinalPage(hurry: AbortSignal): Promise<string | undefined> {
    const state = (): string => JSON.stringify([this.#changes, this.log.lost.describe()]);
    const before = state();
    const page = await this.#writePage(hurry);
    if (state() === before) return page;
    // Something went wrong meanwhile, which no report may be silent about.
    this.#save(true);
    return this.#writePage(hurry);
  }

  async #writePage(hurry: AbortSignal): Promise<string | undefined> {
    const path = join(this.runDir, PAGE_FILE);
    try {
      const page = {
        runDir: this.runDir,
        secrets: this.log.secrets,
        signallingOf: async (test: TestResult) => (hurry.aborted ? undefined : this.#dissector.read(test)),
      };
      new PatchedFile(path).replace(Buffer.from(await toHtml(this.result, page)), false);
      return path;
    } catch (error) {
      this.log.lost.add(displayPath(path), error);
      return undefined;
    }
  }

  #save(flush: boolean): void {
    this.#changes++;
    for (const file of this.#files) {
      try {
        if (this.#end) file.finish(this.result);
        else file.save(this.result, flush);
      } catch (error) {
        // Until the end, a later write can make up for it.
        if (this.#end) this.log.lost.add(displayPath(file.path), error);
        else this.log.err(`cannot write ${displayPath(file.path)}: ${messageOf(error)}`);
      }
    }
  }
}
