import type { Timeline } from '../model.js';
import { trackOf } from './choices.js';
import { accounts, suspectsOfLab, type Suspect } from './devices.js';
import { firstAttemptsOf, isOnset } from './results.js';
import { binomialTail, median, rateOf } from './statistics.js';

/** How often a sound test may fail in a real lab. */
export const TOLERATED_RATE = 0.01;
const LEAST_CROWD = 4;
const SIGNIFICANT = 1e-3;

/** What is wrong with the lab as a whole, and therefore no fault of a test. */
export interface Background {
  readonly suspects: readonly Suspect[];
  /** The rounds in which far more tests began to fail than usual: a broken build, or a bad night. */
  readonly brokenRounds: ReadonlySet<string>;
}

export function backgroundOf(timelines: readonly Timeline[]): Background {
  const tracks = timelines.map((timeline) => trackOf(timeline.combination, firstAttemptsOf(timeline)));
  const suspects = suspectsOfLab(tracks);
  const onsets = new Map<string, { hits: number; of: number }>();
  for (const { results } of tracks) {
    results.forEach((result, index, all) => {
      if (suspects.some((suspect) => accounts(suspect, result))) return;
      let count = onsets.get(result.run.round);
      if (!count) onsets.set(result.run.round, (count = { hits: 0, of: 0 }));
      count.of++;
      if (isOnset(result, index, all)) count.hits++;
    });
  }
  const usual = Math.max(TOLERATED_RATE, median([...onsets.values()].map(rateOf)));
  const broken = [...onsets].filter(
    ([, { hits, of }]) => hits >= LEAST_CROWD && binomialTail(hits, of, usual) <= SIGNIFICANT,
  );
  return { suspects, brokenRounds: new Set(broken.map(([round]) => round)) };
}
