import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { messageOf } from '@cellrig/core';
import { CurrentLab, fitTogether, openStore, type Lab } from '@cellrig/core/internal';
import { RunClock } from '../clock/run-clock.js';
import { Health } from '../health/health.js';
import { AppendFile, fileSink } from '../log/log-file.js';
import { Log } from '../log/log.js';
import { laddersOf, openReporters } from '../report/from-plugins.js';
import { Reports } from '../report/reports.js';
import type { RunResult } from '../report/results.js';
import { summarize } from '../report/summary.js';
import { gitHashes, openTrial } from '../trial/index.js';
import { withInstalled, type Fallback } from '../trial/installed/fallback.js';
import { createRunDirectory } from './directories.js';
import { Holds } from './holds.js';
import { runSuite, unstarted } from './run-suite.js';
import { schedule } from './schedule.js';
import type { Job, Operator, RunSettings } from './session.js';
import { StrayErrors } from './stray-errors.js';

export interface RunRequest extends RunSettings {
  readonly lab: Lab;
  readonly jobs: readonly Job[];
  readonly postponed?: RunResult['postponed'];
  readonly trialDir: string;
  /** Lets programs on PATH stand in for archives that the trial lacks. */
  readonly fallback?: Fallback;
  /** Receives the run directory and `last_run`. Default: the trial's directory. */
  readonly outDir?: string;
  /** How many combinations may run at once. */
  readonly parallel: number;
  readonly log: Log;
  readonly operator: Operator;
}

/** Runs combinations on a trial, and writes their logs and reports. `runPassed` tells what the result comes to. */
export async function run(request: RunRequest): Promise<RunResult> {
  const { lab, jobs, operator } = request;
  const currentLab = new CurrentLab(lab, request.log);
  const trialDir = resolve(request.trialDir);
  const packed = await openTrial(trialDir, request.log);
  const refs = await gitHashes(trialDir);
  const clock = await RunClock.open(lab, packed);
  const store = await openStore(lab, request.log);
  const { secrets, lost } = request.log;
  const files: AppendFile[] = [];
  let strays: StrayErrors | undefined;
  let closing: Promise<void> | undefined;
  try {
    const holds = new Holds(store, request);
    const runDir = createRunDirectory(resolve(request.outDir ?? trialDir), trialDir);
    const [full, brief] = [new AppendFile(join(runDir, 'log'), lost), new AppendFile(join(runDir, 'log_brief'), lost)];
    files.push(full, brief);
    const sinks = [fileSink(full), fileSink(brief, ({ milestone }) => milestone !== undefined)];
    const log = request.log.and(...sinks);
    const head = {
      trial: basename(trialDir),
      hostname: hostname(),
      refs,
      postponed: request.postponed,
      speed: clock.offered?.speed,
    };
    const listeners = await openReporters(lab, { ...head, dir: runDir, log });
    const reports = new Reports(runDir, head, jobs.map(unstarted), log, listeners, laddersOf(lab));
    strays = new StrayErrors(log, (message) => reports.addError(message));
    const trial = request.fallback ? withInstalled(packed, request.fallback, log) : packed;
    const health = new Health(store, log, { interrupt: operator.interrupt, strays });
    const session = { ...request, currentLab, trial, store, runDir, log, clock, strays, health, holds };

    setMaxListeners(0, operator.interrupt, operator.hurry);
    const fit = (together: readonly Job[]): boolean => {
      const plans = together.map(({ plan }) => plan);
      return clock.agree(plans) && fitTogether(plans);
    };
    await schedule(jobs, request.parallel, fit, async (job) => {
      const report = reports.begin(jobs.indexOf(job));
      if (operator.interrupt.aborted) report.giveUp(messageOf(operator.interrupt.reason));
      else await runSuite(session, job, report);
    });
    await health.close();
    // Before the verdict, which nothing may follow that could overturn it.
    closing = store.close().catch((error: unknown) => reports.addError(messageOf(error)));
    await closing;

    const page = await reports.finish(operator.interrupt.aborted, operator.hurry);
    const sumUp = (to: Log): void => {
      const { milestone, text } = summarize(reports.result, page, holds.describe());
      to.milestone(milestone, text);
    };
    // The console comes last, since these lines may be the ones that fill the disk.
    sumUp(new Log(sinks, secrets));
    for (const file of files) file.close();
    sumUp(request.log);
    return reports.result;
  } finally {
    await (closing ?? store.close());
    strays?.close();
    for (const file of files) file.close();
  }
}
