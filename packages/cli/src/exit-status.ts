import { codeOf } from '@cellrig/core';

export const EXIT = { passed: 0, failed: 1, fault: 2 } as const;

const FAULTS = ['invalid', 'not-found', 'conflict', 'unsatisfiable', 'no-driver'];

/** 2 for a fault in the call or the configuration, 1 for anything else. */
export function exitStatusOf(error: unknown): number {
  return FAULTS.includes(codeOf(error) ?? '') ? EXIT.fault : EXIT.failed;
}
