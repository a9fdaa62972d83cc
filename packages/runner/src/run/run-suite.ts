import { CellrigError, messageOf, type Lease } from '@cellrig/core';
import { allocatedEntries, claimOf, type Plan } from '@cellrig/core/internal';
import { after } from '../context/deadline.js';
import type { Log } from '../log/log.js';
import { reportable } from '../report/limits.js';
import type { SuiteReport } from '../report/reports.js';
import type { SuiteResult, TestResult } from '../report/results.js';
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
export async function runSuite(session: Session, job: Job, report: SuiteReport): Promise<void> {
  const { plan, selected } = job;
  const log = session.log.within(plan.combination);
  if (selected.length === 0) return;

  let lease: Lease | undefined;
  try {
    lease = await reserve(session, plan, log);
    const entries = allocatedEntries(session.lab, plan, lease.picks);
    const stage = { plan, lease, entries, log, report, dir: freshDirectory(session.runDir, plan.combination) };
    const clock = session.clock.choose(plan, entries, log);
    for (const name of selected) {
      await session.clock.at(clock, () => {
        session.operator.interrupt.throwIfAborted();
        stage.lease.lost.throwIfAborted();
        return runTest(session, stage, name);
      });
    }
  } catch (error) {
    const reason = reportable(messageOf(error), log);
    log.milestone('failed', `FAIL ${plan.combination} cannot go on: ${reason}`);
    report.giveUp(reason);
  } finally {
    await lease?.release();
  }
}

async function reserve(session: Session, plan: Plan, log: Log): Promise<Lease> {
  const { lab, store, operator, waitTimeout = Infinity } = session;
  const patience = new AbortController();
  let obstacle: string | undefined;
  let stopTimer: (() => void) | undefined;
  const giveUp = (): void =>
    patience.abort(
      new CellrigError('timeout', `gave up after waiting ${waitTimeout} s for equipment: ${obstacle ?? ''}`),
    );
  const interrupt = (): void => patience.abort(operator.interrupt.reason);
  operator.interrupt.addEventListener('abort', interrupt);
  const hide = operator.show({ title: plan.combination, start: Date.now(), waitingFor: () => obstacle && 'equipment' });
  try {
    return await store.reserve(claimOf(lab, plan), {
      signal: patience.signal,
      onWait(news) {
        obstacle = news;
        // Counted from the first refusal, so that a timeout of 0 means "only if it is free".
        stopTimer ??= after(waitTimeout, giveUp);
        log.milestone('begin', `WAIT ${plan.combination}: ${news}`);
      },
    });
  } finally {
    stopTimer?.();
    hide();
    operator.interrupt.removeEventListener('abort', interrupt);
  }
}
