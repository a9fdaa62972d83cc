import { messageOf } from '@cellrig/core';
import { reportable } from '../report/limits.js';
import type { SuiteReport } from '../report/reports.js';
import type { SuiteResult, TestResult } from '../report/results.js';
import { Attempts } from './attempts.js';
import { Booking } from './booking.js';
import { freshDirectory } from './directories.js';
import { runTest } from './run-test.js';
import type { Job, Session } from './session.js';

/** A combination before it has run. It is reported like this if the run is killed. */
export function unstarted({ plan, selected }: Job): SuiteResult {
  const wanted = new Set(selected);
  const tests = plan.suite.tests.map((name): TestResult =>
    wanted.has(name)
      ? { name, status: 'not-run', seconds: 0, reason: 'the run ended before it' }
      : { name, status: 'skipped', seconds: 0, reason: 'not selected' },
  );
  return { combination: plan.combination, suite: plan.suite.name, start: Date.now(), seconds: 0, tests };
}

/** Reserves, runs the selected tests and releases. `report` gets each result before the next test starts. */
export async function runSuite(session: Session, { plan, selected }: Job, report: SuiteReport): Promise<void> {
  const log = session.log.within(plan.combination);
  const booking = new Booking(session, plan, log);
  let dir: string | undefined;

  const attempt = async (name: string, attempts: Attempts): Promise<void> => {
    const { clock, ...bench } = await booking.bench();
    const stage = { ...bench, plan, log, report, dir: (dir ??= freshDirectory(session.runDir, plan.combination)) };
    const aftermath = await session.clock.at(clock, () => {
      session.operator.interrupt.throwIfAborted();
      bench.lease.lost.throwIfAborted();
      return runTest(session, stage, name, attempts);
    });
    await booking.review(aftermath, !attempts.wantMore);
  };

  try {
    for (const name of selected) {
      const attempts = new Attempts(report, session.retries);
      try {
        do await attempt(name, attempts);
        while (attempts.wantMore);
      } finally {
        attempts.close();
      }
    }
  } catch (error) {
    const reason = reportable(messageOf(error), log);
    log.milestone('failed', `FAIL ${plan.combination} cannot go on: ${reason}`);
    report.giveUp(reason);
  } finally {
    await booking.release();
  }
}
