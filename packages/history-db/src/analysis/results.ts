import type { Result, Timeline } from '../model.js';

export const failed = ({ status }: Result): boolean => status === 'failed';
export const passed = ({ status }: Result): boolean => status === 'passed';

/** A test that was skipped says nothing. */
export const attemptsOf = ({ results }: Timeline): Result[] => results.filter(({ status }) => status !== 'skipped');

export const firstAttemptsOf = ({ results }: Timeline): Result[] =>
  results.filter(({ status, attempt }) => status !== 'skipped' && attempt === 1);

/** A failure that follows a pass. Failures in a row mostly have one cause, so only this one is evidence of its own. */
export function isOnset(result: Result, index: number, all: readonly Result[]): boolean {
  return result.status === 'failed' && all[index - 1]?.status !== 'failed';
}

/** Their indices. */
export function onsetsIn(results: readonly Result[]): number[] {
  const onsets: number[] = [];
  results.forEach((result, index) => isOnset(result, index, results) && onsets.push(index));
  return onsets;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
