import { dirname } from 'node:path';
import { messageOf } from '@cellrig/core';
import type { Plan } from '@cellrig/core/internal';
import { describeDuration, lagWarnings, withLag } from '../clock/wording.js';
import { Log, type Sink } from '../log/log.js';
import { reportable, reportableDetails, reportableFailure } from '../report/limits.js';
import type { SuiteReport } from '../report/reports.js';
import type { Failure, PaceResult, Status, TestDetails, TestResult } from '../report/results.js';
import { describeFailure, failureOf, leadingFailure } from './failure.js';
import type { RunSettings } from './session.js';

/** A driver's timer may go on throwing for the rest of the run. Further errors are only logged. */
const MOST_LATE_ERRORS = 5;

interface Findings {
  readonly failures: readonly Failure[];
  readonly crashes: readonly string[];
  readonly skip: { readonly reason?: string } | undefined;
  readonly seconds: number;
  readonly pace?: PaceResult;
}

/** Judges one test, and says so in the log and the reports. An error that a driver lets escape later overturns a pass. */
export class Verdict {
  readonly #late: Failure[] = [];
  #given: TestResult | undefined;

  constructor(
    private readonly stage: { readonly plan: Plan; readonly log: Log; readonly report: Pick<SuiteReport, 'add'> },
    private readonly settings: RunSettings,
    private readonly name: string,
  ) {}

  /** `details` is asked for once the test's `own` log has the verdict, so that the reported output ends with it. */
  give(
    { failures, crashes, skip, seconds, pace }: Findings,
    own: Sink,
    details: (failure?: Failure) => TestDetails,
  ): Status {
    const log = this.stage.log.and(own);
    const fatal = this.settings.failOnCrash ? crashes.map((message) => ({ type: 'process-crashed', message })) : [];
    const cause = leadingFailure([...failures, ...this.#late, ...fatal]);
    const failure = cause && reportableFailure(withLag(cause, pace), log);
    const status = failure ? 'failed' : skip ? 'skipped' : 'passed';
    const reason = skip?.reason === undefined ? undefined : reportable(messageOf(skip.reason), log);
    const doubts = [...(fatal.length === 0 ? crashes : []), ...(status === 'passed' ? lagWarnings(pace) : [])];
    const warnings = doubts.length > 0 ? doubts.map((text) => reportable(text, log)) : undefined;
    const announce = (to: Log): void =>
      this.#announce(to, status, describeDuration(seconds, pace), failure ? this.#describe(failure) : reason);
    announce(new Log([own], log.secrets));
    const { name } = this;
    this.#report({
      name,
      status,
      seconds,
      pace,
      failure,
      reason,
      warnings,
      details: reportableDetails(details(failure), log),
    });
    // Last, so that a verdict which the console has shown is in the reports, whenever the run is killed.
    announce(this.stage.log);
    return status;
  }

  /** For an error that escapes a driver when the test's code has ended. */
  readonly addLate = (error: unknown): void => {
    const { log } = this.stage;
    const raw = failureOf(error);
    const late = { ...raw, message: `after the test had ended, a driver threw: ${raw.message}` };
    if (this.#late.length >= MOST_LATE_ERRORS) return log.dbg(`${this.name}: ${late.message}`);
    this.#late.push(late);
    if (!this.#given) return;
    const earlier = this.#given.failure;
    const failure = reportableFailure((earlier && leadingFailure([earlier, late])) ?? late, log);
    this.#report({ ...this.#given, status: 'failed', failure });
    this.#announce(log, 'failed', 'after its end', this.#describe(reportableFailure(late, log)));
  };

  #announce(log: Log, status: 'passed' | 'failed' | 'skipped', when: string, why: string | undefined): void {
    const line = `${status.slice(0, 4).toUpperCase()} ${this.stage.plan.combination} ${this.name} (${when})`;
    log.milestone(status, why === undefined ? line : `${line}\n${why}`);
  }

  #describe(failure: Failure): string {
    return describeFailure(failure, dirname(this.stage.plan.suite.dir), this.settings.traceback ?? false);
  }

  #report(result: TestResult): void {
    this.#given = result;
    this.stage.report.add(result);
  }
}
