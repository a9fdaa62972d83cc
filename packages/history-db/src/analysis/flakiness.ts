import type { Result } from '../model.js';
import { TOLERATED_RATE } from './background.js';
import { failuresOf, type Flaky } from './findings.js';
import { failed, groupBy, onsetsIn, passed } from './results.js';
import { binomialTail, countOf } from './statistics.js';

/** That takes 8 episodes in 100 results, or 5 in the last 25. */
const SIGNIFICANT = 2e-5;
const RECENT = 25;
const MENDED = 1e-4;

/** Whether a test keeps failing and passing again, more often than any test in a lab does. */
export function flakinessOf(
  attempts: readonly Result[],
  brokenRounds: ReadonlySet<string>,
): Omit<Flaky, 'kind' | 'tests'> | undefined {
  const lastPass = attempts.findLastIndex(passed);
  const recovered = onsetsIn(attempts).filter((index) => index < lastPass);
  if (!areFrequent(recovered, attempts.length)) return undefined;

  const rounds = groupBy(attempts, ({ run }) => run.round);
  const wavers = [...rounds.values()].some((own) => own.some(failed) && own.some(passed));
  /** It had much company, or the build is to blame: this test has never failed and passed on the same one. */
  const isExcused = (round = ''): boolean =>
    brokenRounds.has(round) || (!wavers && (rounds.get(round)?.length ?? 0) > 1);
  const onsets = recovered.filter((index) => !isExcused(attempts[index]?.run.round));
  if (!areFrequent(onsets, attempts.length)) return undefined;

  const [first = 0, last = 0] = [onsets[0], onsets.at(-1)];
  const passesSince = attempts.length - 1 - attempts.findLastIndex(failed);
  const rate = (onsets.length - 1) / (last - first);
  if ((1 - rate) ** passesSince <= MENDED) return undefined;
  return {
    ...failuresOf(countOf(attempts, failed)),
    episodes: onsets.length,
    passedOnRetry: attempts.filter((result) => passed(result) && result.attempt > 1).length,
  };
}

function areFrequent(onsets: readonly number[], results: number): boolean {
  return [results, Math.min(RECENT, results)].some((among) => {
    const episodes = onsets.filter((index) => index >= results - among).length;
    return binomialTail(episodes, among, TOLERATED_RATE) <= SIGNIFICANT;
  });
}
