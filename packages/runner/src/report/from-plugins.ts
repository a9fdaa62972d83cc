import { CellrigError, messageOf, type Ladder, type Reporter, type RunStart } from '@cellrig/core';
import { chosenReporters, viewOf, type Lab } from '@cellrig/core/internal';
import type { ResultListener } from './listeners.js';
import { runPassed, type TestDetails } from './results.js';

/** Beside the results and not in them, since results.json is final before the reporters have their say. */
const NOTES = new WeakMap<TestDetails, readonly string[]>();

/** What the reporters have said of a test. Not masked yet. */
export function notesOf(details: TestDetails): readonly string[] {
  return NOTES.get(details) ?? [];
}

/** Makes the reporters that main.conf lists. One that cannot start stops the run before it reserves anything. */
export async function openReporters(lab: Lab, run: Omit<RunStart, 'lab' | 'start'>): Promise<ResultListener[]> {
  const { dir, trial, hostname, refs } = run;
  const listeners: ResultListener[] = [];
  for (const [name, load] of await lab.registry.settle(() => chosenReporters(lab))) {
    const log = run.log.child(name);
    try {
      const { default: make } = await load();
      listeners.push(
        listenerOf(name, await make({ dir, trial, hostname, refs, log, lab: viewOf(lab, log), start: Date.now() })),
      );
    } catch (error) {
      throw new CellrigError('state', `the reporter ${name} cannot start: ${messageOf(error)}`, { cause: error });
    }
  }
  return listeners;
}

function listenerOf(name: string, reporter: Reporter): ResultListener {
  let turn: Promise<unknown> = Promise.resolve();
  return {
    name: `the reporter ${name}`,
    async test(
      { name: test, status, seconds, failure, details, pace, attempts = [] },
      { combination, amended, final },
    ) {
      if (!details || status === 'not-run') return;
      const { kpis, equipment, dir } = details;
      const { speed, realStart: start = details.start } = pace ?? {};
      // A copy, since the reports are written from the same objects.
      const outcome = {
        combination,
        test,
        status,
        start,
        seconds,
        failure,
        kpis,
        equipment,
        dir,
        amended,
        ...(pace && { speed }),
      };
      const retry = { attempt: attempts.length + 1, final };
      const tell = (): unknown => reporter.testEnded?.(structuredClone({ ...outcome, ...retry }));
      await (turn = turn.then(tell, tell));
    },
    async end(result) {
      await reporter.runEnded?.({ passed: runPassed(result), interrupted: result.interrupted });
      const notes = await reporter.notes?.();
      for (const { details } of result.suites.flatMap(({ tests }) => tests)) {
        if (details) NOTES.set(details, [...notesOf(details), ...(notes?.get(details.dir) ?? []).map(messageOf)]);
      }
    },
  };
}

/** Imports the plugins' ladders when the first test with a capture asks for them. */
export function laddersOf({ registry }: Lab): () => Promise<readonly Ladder[]> {
  let ladders: Promise<Ladder[]> | undefined;
  const load = async (): Promise<Ladder[]> =>
    Promise.all((await registry.gather('ladder')).map(async (loader) => (await loader()).default));
  return () => (ladders ??= load());
}
