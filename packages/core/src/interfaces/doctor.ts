import type { ConfOf, Driver } from './definitions.js';
import type { Context } from './context.js';

export interface Finding {
  /** What was examined: `bts sysmoBTS 1002: SSH login`. */
  readonly subject: string;
  readonly status: 'ok' | 'warning' | 'failure';
  readonly detail?: string;
  /** How to mend it. */
  readonly remedy?: string;
}

/** The lab, as `cellrig doctor` shows it to a check. Nothing is reserved. */
export interface Examination {
  /** For hosts, programs and the trial. It has no resources to take and no counters. */
  readonly context: Context;
  /** The settings of every entry in resources.conf that this driver serves. */
  entries<D extends Driver>(driver: D): ConfOf<D>[];
}

/** Looks and changes nothing: another run may be using the equipment. */
export type DoctorCheck = (lab: Examination) => Promise<readonly Finding[]>;

/**
 * Tells whether one device works, for `cellrig doctor` and for runs: a `failure`, or an error, keeps it offline. It looks
 * and changes nothing. Its context has no trial, so that no build can take a device offline.
 */
export type HealthCheck<Conf> = (context: Context, conf: Conf) => Promise<readonly Finding[]>;
