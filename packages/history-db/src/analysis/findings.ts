import type { Result, Run, TestName } from '../model.js';
import type { Count } from './statistics.js';

// What `cellrig history --json` prints.

export interface Occasion {
  readonly trial: string;
  /** When the run began, in ISO 8601. */
  readonly time: string;
  readonly hostname: string;
  readonly dir?: string;
}

/** A project that only one of two trials has lacks `from` or `to`. */
export interface Change {
  readonly project: string;
  readonly from?: string;
  readonly to?: string;
}

/** What differs between two results. */
export interface Difference {
  /** Missing unless both trials have hashes. */
  readonly changes?: readonly Change[];
  /** The devices that only the later one had. */
  readonly newDevices: readonly string[];
}

export interface Failures {
  readonly failed: number;
  readonly of: number;
}

/**
 * Tests that failed when they last ran. It is a `regression` once chance is ruled out. The difference is that between
 * the last pass and the first failure.
 */
export interface Failing extends Difference {
  readonly kind: 'regression' | 'failure';
  readonly tests: readonly TestName[];
  /** It passed the time before. */
  readonly isNew: boolean;
  /** Failed runs in a row, among the results that are looked at. */
  readonly runs: number;
  /** Missing if it has never passed. */
  readonly lastPass?: Occasion;
  readonly firstFailure: Occasion;
  /** Between the last pass and the latest failure. */
  readonly changesSince?: readonly Change[];
  /** Of the first test's latest failure. */
  readonly cause?: string;
}

export interface Flaky extends Failures {
  readonly kind: 'flaky';
  readonly tests: readonly TestName[];
  /** How many times it began to fail and then passed again. */
  readonly episodes: number;
  readonly passedOnRetry: number;
}

export interface BadDevice {
  readonly kind: 'device';
  readonly tests: readonly TestName[];
  /** Several if they are always used together, so that the results cannot tell which it is. */
  readonly devices: readonly string[];
  readonly since: Occasion;
  /** Since then, in the tests that use it. */
  readonly with: Failures;
  readonly without: Failures;
}

/** The difference is that between the results on either side of the step. */
export interface Shift extends Difference {
  readonly kind: 'shift';
  readonly tests: readonly TestName[];
  readonly kpi: string;
  /** Medians. */
  readonly before: number;
  readonly after: number;
  /** The standard deviation before. */
  readonly noise: number;
  readonly since: Occasion;
  /** How many results it has had at the new level. */
  readonly results: number;
}

export type Finding = Failing | Flaky | BadDevice | Shift;

export const failuresOf = ({ hits, of }: Count): Failures => ({ failed: hits, of });

export function occasionOf({ trial, start, hostname, dir }: Run): Occasion {
  return { trial, time: new Date(start).toISOString(), hostname, dir };
}

export function changesBetween({ refs: old }: Run, { refs: now }: Run): Change[] | undefined {
  const [from, to] = [new Map(Object.entries(old)), new Map(Object.entries(now))];
  if (from.size === 0 || to.size === 0) return undefined;
  return [...new Set([...from.keys(), ...to.keys()])]
    .sort()
    .map((project) => ({ project, from: from.get(project), to: to.get(project) }))
    .filter((change) => change.from !== change.to);
}

/** `later` are all that came after: a device that only some of them had is not what they have in common. */
export function differenceOf(earlier: Result, later: readonly [Result, ...Result[]]): Difference {
  const [first] = later;
  const isNew = (device: string): boolean =>
    !earlier.devices.includes(device) && later.every(({ devices }) => devices.includes(device));
  // An imported result may not know its equipment.
  const newDevices = earlier.devices.length === 0 ? [] : first.devices.filter(isNew);
  return { changes: changesBetween(earlier.run, first.run), newDevices };
}
