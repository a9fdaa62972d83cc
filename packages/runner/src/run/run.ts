import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { messageOf } from '@cellrig/core';
import { fitTogether, openStore, type Lab } from '@cellrig/core/internal';
import { AppendFile, fileSink } from '../log/log-file.js';
import type { Log } from '../log/log.js';
import { Reports } from '../report/reports.js';
import type { RunResult } from '../report/results.js';
import { summarize } from '../report/summary.js';
import { gitHashes, openTrial } from '../trial/index.js';
import { createRunDirectory } from './directories.js';
import { runSuite, unstarted } from './run-suite.js';
import { schedule } from './schedule.js';
import type { Job, Operator, RunSettings } from './session.js';
import { StrayErrors } from './stray-errors.js';

export interface RunRequest extends RunSettings {
  readonly lab: Lab;
  readonly jobs: readonly Job[];
  readonly postponed?: RunResult['postponed'];
  readonly trialDir: string;
  /** Receives the run directory and `last_run`. Default: the trial's directory. */
  readonly outDir?: string;
  /** How many combinations may run at once. */
  readonly parallel: number;
  readonly log: Log;
  readonly operator: Operator;
}

export interface RunOutcome {
  readonly result: RunResult;
  /** False when the reports could not be written. */
  readonly reported: boolean;
}

/** Runs combinations on a trial, and writes their logs and reports. */
export async function run(request: RunRequest): Promise<RunOutcome> {
  const { lab, jobs, operator } = request;
  const trialDir = resolve(request.trialDir);
  const trial = await openTrial(trialDir, request.log);
  const refs = await gitHashes(trialDir);
  const store = await openStore(lab, request.log);
  const files: AppendFile[] = [];
  const strays = new StrayErrors(request.log);
  try {
    const runDir = createRunDirectory(resolve(request.outDir ?? trialDir), trialDir);
    const [full, brief] = [new AppendFile(join(runDir, 'log')), new AppendFile(join(runDir, 'log_brief'))];
    files.push(full, brief);
    const log = request.log.and(
      fileSink(full),
      fileSink(brief, ({ milestone }) => milestone !== undefined),
    );
    const head = { trial: basename(trialDir), hostname: hostname(), refs, postponed: request.postponed };
    const reports = new Reports(
      runDir,
      head,
      jobs.map((job) => unstarted(job)),
      log,
    );
    const session = { ...request, trial, store, runDir, log, strays };

    setMaxListeners(0, operator.interrupt, operator.hurry);
    const fit = (together: readonly Job[]): boolean => fitTogether(together.map(({ plan }) => plan));
    await schedule(jobs, request.parallel, fit, async (job) => {
      const index = jobs.indexOf(job);
      if (operator.interrupt.aborted) reports.note(index, unstarted(job, messageOf(operator.interrupt.reason)));
      else await runSuite(session, job, (result) => reports.update(index, result));
    });

    const outcome = await reports.finish(operator.interrupt.aborted, operator.hurry);
    const { milestone, text } = summarize(outcome.result, runDir);
    log.milestone(milestone, text);
    return outcome;
  } finally {
    await store.close();
    strays.close();
    for (const file of files) file.close();
  }
}
