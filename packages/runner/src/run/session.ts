import type { StateStore, Trial } from '@cellrig/core';
import type { CurrentLab, Lab, Plan } from '@cellrig/core/internal';
import type { RunClock } from '../clock/run-clock.js';
import type { Health } from '../health/health.js';
import type { Log } from '../log/log.js';
import type { Holds } from './holds.js';
import type { StrayErrors } from './stray-errors.js';

/** A combination at work, as a progress display shows it. */
export interface Activity {
  readonly title: string;
  readonly start: number;
  waitingFor(): string | undefined;
}

/** The user's side of a run. */
export interface Operator {
  /** Aborts when the run is to stop in good order. */
  readonly interrupt: AbortSignal;
  /** Aborts when the user will not wait for that. */
  readonly hurry: AbortSignal;
  ask(message: string): Promise<string>;
  /** Shows an activity until the returned function is called. */
  show(activity: Activity): () => void;
}

export interface RunSettings {
  /** Seconds to wait for busy equipment. Default: for ever. */
  readonly waitTimeout?: number;
  /** Start tests in a debugger, with no timeout. */
  readonly debug?: boolean;
  /** Log cellrig's own stack frames with each failure. */
  readonly traceback?: boolean;
  /** A program that crashes while it is being stopped fails its test. Default: a warning. */
  readonly failOnCrash?: boolean;
  /** How often a failed test is repeated. Default: never. */
  readonly retries?: number;
  /** Goes ahead of waiters with a lower one. Default: 0. */
  readonly priority?: number;
  /** The id of a hold to run on. */
  readonly hold?: string;
  /** Seconds for which equipment that a test has failed on stays held. Not together with `hold`. */
  readonly keepOnFailure?: number;
}

/** A combination, and those of its tests that are to run. */
export interface Job {
  readonly plan: Plan;
  readonly selected: readonly string[];
}

/** What all combinations of a run share. */
export interface Session extends RunSettings {
  /** As it was when the run began. */
  readonly lab: Lab;
  readonly currentLab: CurrentLab;
  readonly trial: Trial;
  readonly store: StateStore;
  readonly runDir: string;
  readonly log: Log;
  readonly operator: Operator;
  readonly clock: RunClock;
  readonly strays: StrayErrors;
  readonly health: Health;
  readonly holds: Holds;
}
