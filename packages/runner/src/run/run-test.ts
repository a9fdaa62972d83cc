import { join, relative } from 'node:path';
import { CellrigError, labClock, type Lease } from '@cellrig/core';
import { mappingAt, parseDuration, testKey, textAt, toData, type Mapping, type Plan } from '@cellrig/core/internal';
import { TestPace } from '../clock/test-pace.js';
import { abortable } from '../context/deadline.js';
import { TestContext } from '../context/test-context.js';
import type { Log } from '../log/log.js';
import { TestLog } from '../log/test-log.js';
import type { SuiteReport } from '../report/reports.js';
import type { Attempts } from './attempts.js';
import type { Aftermath } from './booking.js';
import { freshDirectory } from './directories.js';
import { failureOf } from './failure.js';
import { RunningTest, TestNotes } from './running-test.js';
import { runtimeFor } from './runtimes.js';
import type { Session } from './session.js';
import { createTenv, type TenvParts } from './tenv.js';
import { Verdict } from './verdict.js';

/** For a test without a timeout of its own: a hung test must not hold a lab for ever. */
const DEFAULT_TIMEOUT = 3600;
/** A dead program's peers may notice before we do. A failing test lingers this long, so that the death is named. */
const LINGER_SECONDS = 0.05;

/** A suite that holds its equipment. */
export interface Stage {
  readonly plan: Plan;
  readonly lease: Lease;
  readonly entries: ReadonlyMap<string, readonly Mapping[]>;
  readonly dir: string;
  readonly log: Log;
  readonly report: SuiteReport;
}

export async function runTest(session: Session, stage: Stage, name: string, attempts: Attempts): Promise<Aftermath> {
  const { lab, trial, store, runDir } = session;
  const { plan, lease, entries } = stage;
  const start = Date.now();
  const dir = freshDirectory(stage.dir, name);
  const testLog = new TestLog(join(dir, 'log'), stage.log.lost);
  const log = stage.log.and(testLog.sink);
  const again = attempts.count > 0 ? ` (attempt ${attempts.count + 1})` : '';
  log.milestone('begin', `RUN  ${plan.combination} ${name}${again}`);

  const onCapture = (): void => stage.report.capturing();
  const context = new TestContext({ lab, log, dir, trial, store, lease, entries, config: plan.config, onCapture });
  const notes = new TestNotes();
  const hide = session.operator.show({
    title: `${plan.combination} ${name}`,
    start,
    waitingFor: () => context.waits.latest ?? context.lifetime.cleaning,
  });
  const unwatch = watchForStop(session, lease, context);
  const verdict = new Verdict({ ...stage, report: { add: attempts.begin() } }, session, name);
  const pace = new TestPace(context);
  let teardown = pace.start;
  const errors = await session.strays.within(context, verdict.addLate, async () => {
    await execute(session, plan, new RunningTest(name, dir, context, notes), context, notes);
    teardown = pace.stop();
    return context.close();
  });
  unwatch();
  hide();

  const { crashes, timeline } = context.supervisor;
  const failures = [...notes.failures, ...errors.map(failureOf)];
  const seconds = (Date.now() - start) / 1000;
  const status = verdict.give(
    { failures, crashes, skip: notes.skip, seconds, pace: pace.result() },
    testLog.sink,
    (failure) => ({
      start: pace.start,
      teardown,
      dir: relative(runDir, dir),
      fragments: notes.fragments(failure),
      kpis: context.kpis,
      stdout: notes.stdout ?? testLog.excerpt(),
      equipment: context.equipment.used,
      processes: timeline.map((span) => ({ ...span, logs: span.logs.map((file) => relative(runDir, file)) })),
      waits: context.waits.timeline,
    }),
  );
  testLog.close();
  return { status, errors, taken: context.equipment.taken };
}

/** Runs the test's code until it ends, or something ends it. */
async function execute(
  session: Session,
  plan: Plan,
  test: RunningTest,
  context: TestContext,
  notes: TestNotes,
): Promise<void> {
  const { lab, operator, debug = false } = session;
  const suiteParameters = mappingAt(plan.config, 'suite', plan.suite.name.toLowerCase());
  const testParameters = mappingAt(suiteParameters, testKey(test.name()));
  const timeout = parseDuration(textAt(testParameters, 'timeout') ?? '') ?? plan.suite.timeout;
  const cancelTimeout = context.waits.budget.after(debug ? Infinity : (timeout ?? DEFAULT_TIMEOUT), () => {
    void context.waits.describePending().then((waits) => {
      const message = `the test reached its timeout of ${timeout ?? DEFAULT_TIMEOUT} s`;
      context.fail(
        new CellrigError('timeout', waits.length > 0 ? `${message} while ${waits.join('\nand ')}` : message),
      );
    });
  });
  const parts: TenvParts = {
    context,
    test,
    suiteParameters: suiteParameters ? toData(suiteParameters) : {},
    testParameters: testParameters ? toData(testParameters) : {},
    ask(message) {
      // A person is there, and may take all the time that the suite does not limit.
      if (timeout === undefined) cancelTimeout();
      return operator.ask(context.log.secrets.mask(message));
    },
  };

  try {
    const { budget } = context.waits;
    const tenv = await budget.inRealTime(createTenv(parts));
    const file = join(plan.suite.dir, test.name());
    const runtime = await budget.inRealTime(runtimeFor(file, lab.registry)());
    await abortable(runtime.run({ file, tenv, context, debug }), context.signal);
  } catch (error) {
    if (!context.signal.aborted) {
      notes.failures.push(failureOf(error));
      await context.sleep(LINGER_SECONDS * labClock.speed).catch(() => undefined);
      context.fail(error);
    }
  } finally {
    cancelTimeout();
  }
}

/** Returns a function that stops watching. */
function watchForStop({ operator }: Session, lease: Lease, context: TestContext): () => void {
  const watching = new AbortController();
  const on = (signal: AbortSignal, react: (reason: unknown) => void): void =>
    signal.addEventListener('abort', () => react(signal.reason), { signal: watching.signal });
  on(operator.interrupt, (reason) => context.fail(reason));
  on(operator.hurry, (reason) => context.abandon(reason));
  on(lease.lost, (reason) => context.abandon(reason));
  return () => watching.abort();
}
