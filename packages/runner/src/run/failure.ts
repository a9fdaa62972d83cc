import { codeOf, messageOf } from '@cellrig/core';
import { isCellrigError } from '@cellrig/core/internal';
import type { Failure } from '../report/results.js';

export function failureOf(error: unknown): Failure {
  const { name, stack } = (typeof error === 'object' && error !== null ? error : {}) as Partial<Error>;
  return { type: (isCellrigError(error) ? codeOf(error) : name) ?? 'Error', message: messageOf(error), stack };
}

/**
 * One failure for all that went wrong in a test. A dead program leads, since whatever talked to it fails too, and
 * may well have been quicker to say so.
 */
export function leadingFailure(failures: readonly Failure[]): Failure | undefined {
  const lead = failures.find(({ type }) => type === 'process-died') ?? failures[0];
  if (!lead) return undefined;
  const others = new Set(failures.map(({ message }) => message).filter((message) => message !== lead.message));
  return { ...lead, message: [lead.message, ...[...others].map((message) => `Also: ${message}`)].join('\n') };
}

/** For the console. Where the test's own code is involved, its lines matter; cellrig's are of use only on request. */
export function describeFailure({ type, message, stack = '' }: Failure, testsDir: string, traceback: boolean): string {
  const isOurs = /^[a-z-]+$/.test(type);
  const head = isOurs || type === 'Error' || message.startsWith(type) ? message : `${type}: ${message}`;
  const said = new Set(message.split('\n').map((line) => line.trim()));
  const repeats = (line: string): boolean =>
    said.has(line.trim()) || said.has(line.replace(/^[\w.]+( \[\w+\])?: /, ''));
  const frames = stack.split('\n').filter((line) => line.trim() !== '' && !repeats(line));
  const wanted = traceback || !isOurs || frames.some((line) => line.includes(testsDir));
  return [head, ...(wanted ? frames : [])].join('\n');
}
