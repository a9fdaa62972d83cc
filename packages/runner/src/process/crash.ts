import { constants } from 'node:os';
import type { Exit } from '@cellrig/core';

const FAULTS = ['SIGSEGV', 'SIGABRT', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGTRAP', 'SIGSYS'] as const;
/** AddressSanitizer catches the fault itself, and exits with status 1. */
const SANITIZER = /(ERROR|SUMMARY): AddressSanitizer: [A-Za-z]/;

/**
 * Whether a program that was asked to stop has crashed instead. A status other than 0 does not show that: many programs
 * answer SIGTERM with one.
 */
export function isCrash({ code, signal }: Exit, sent: ReadonlySet<string>, lastLines: readonly string[]): boolean {
  // A shell around the program, as on a remote host, turns the signal into a status.
  const fault = FAULTS.find((name) => signal === name || code === 128 + constants.signals[name]);
  if (fault) return !sent.has(fault);
  return code !== null && code !== 0 && lastLines.some((line) => SANITIZER.test(line));
}
