import type { Logger } from '../base/logger.js';
import type { Kpis } from './context.js';
import type { LabView } from './lab-view.js';

/** A run that is about to begin. Times are milliseconds since 1970. */
export interface RunStart {
  readonly lab: LabView;
  readonly log: Logger;
  /** The run directory. */
  readonly dir: string;
  /** The name of the trial's directory. */
  readonly trial: string;
  readonly hostname: string;
  /** By project, the commits that the trial was built from. */
  readonly refs: Readonly<Record<string, string>>;
  readonly start: number;
}

/** A test that has run, with its secrets masked. */
export interface TestOutcome {
  readonly combination: string;
  readonly test: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly start: number;
  readonly seconds: number;
  /** Set if the network's clock ran faster. `start` and `seconds` are real all the same; times in `kpis` are not. */
  readonly speed?: number;
  readonly failure?: { readonly type: string; readonly message: string };
  readonly kpis: Kpis;
  readonly equipment: readonly { readonly class: string; readonly label: string; readonly type?: string }[];
  /** The test's directory, relative to the run's. */
  readonly dir: string;
  /** Set when this replaces an outcome that was told before, since a driver's error came after its test. */
  readonly amended: boolean;
  /** From 1. With `--retries`, each attempt at a test is told. */
  readonly attempt: number;
  /** False for a failed attempt that is to be repeated. A pass at a later attempt makes the test flaky. */
  readonly final: boolean;
}

/**
 * Is told of a run's results. Its calls come one after the other, and tests do not wait for them. One that throws is
 * logged, and the run then ends with status 1, since a report is missing.
 */
export interface Reporter {
  testEnded?(outcome: TestOutcome): unknown;
  /** Comes after the last `testEnded`. */
  runEnded?(verdict: { readonly passed: boolean; readonly interrupted: boolean }): unknown;
  /** Comes after `runEnded`. Plain texts that report.html shows with a test, by the `dir` of its outcome. */
  notes?(): TestNotes | Promise<TestNotes>;
}

export type TestNotes = ReadonlyMap<string, readonly string[]>;

export type MakeReporter = (run: RunStart) => Reporter | Promise<Reporter>;
