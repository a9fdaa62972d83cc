import { codeOf, messageOf } from '@cellrig/core';
import { sourceOf } from '../context/owner.js';

/** What a failed test has against one device. */
export interface Charge {
  /** Its driver has failed, for whatever reason. */
  readonly hasFailed: boolean;
  /** What the driver said, if that speaks against the device: it refused, or did not do something in time. */
  readonly complaint: string | undefined;
}

/** `name` is the device's as an owner: `modem ec20_1`. */
export function chargeAgainst(name: string, errors: readonly unknown[]): Charge {
  const own = errors.filter((error) => sourceOf(error) === name);
  // A program of the build has died, and so whatever relied on it has failed.
  const isExcused = errors.some((error) => codeOf(error) === 'process-died');
  const complaint = isExcused ? undefined : own.find((error) => ['device', 'timeout'].includes(codeOf(error) ?? ''));
  return { hasFailed: own.length > 0, complaint: complaint === undefined ? undefined : messageOf(complaint) };
}
