import type { Result, Timeline } from '../model.js';
import type { Background } from './background.js';
import { accounts, type Suspect } from './devices.js';
import { changesBetween, differenceOf, occasionOf, type Failing } from './findings.js';
import { attemptsOf, failed, groupBy, passed } from './results.js';
import { countOf, rateOf } from './statistics.js';

/** Two failures in a row are too easily a bad night and a stray. */
const SHORTEST = 3;
/** A flaky test has many more streaks to be mistaken. */
const SIGNIFICANT = { steady: 1e-3, flaky: 1e-4 };
/** What is expected of a test before it has results: as if it had failed once in ten. */
const PRIOR = { hits: 1, of: 10 };
/** A test may have become flaky only lately. */
const RECENT = 20;

/** The failures that a test has had since it last passed. Undefined if its last run did not fail. */
export function failingOf(timeline: Timeline, background: Background, isFlaky: boolean): Failing | undefined {
  if (timeline.results.at(-1)?.status === 'passed') return undefined;
  const verdicts = attemptsOf(timeline).filter(({ final }) => final);
  const begin = verdicts.findLastIndex(passed) + 1;
  const [before, streak] = [verdicts.slice(0, begin), verdicts.slice(begin)];
  const [oldest, latest] = [streak[0], streak.at(-1)];
  if (!oldest || !latest) return undefined;

  const [lastPass, first = oldest] = begin > 0 ? [before.at(-1)] : (timeline.earlier ?? []);
  const proven = lastPass && chanceOf(streak, before, background) <= SIGNIFICANT[isFlaky ? 'flaky' : 'steady'];
  return {
    kind: proven ? 'regression' : 'failure',
    tests: [{ combination: timeline.combination, test: timeline.test }],
    isNew: lastPass !== undefined && first.start === latest.start,
    runs: streak.length,
    lastPass: lastPass && occasionOf(lastPass.run),
    firstFailure: occasionOf(first.run),
    ...(lastPass ? differenceOf(lastPass, [first, ...streak]) : { newDevices: [] }),
    changesSince: lastPass && changesBetween(lastPass.run, latest.run),
    cause: latest.cause,
  };
}

/** That of the streak, had nothing changed. Failures on a bad device are judged apart, and are as likely as it makes them. */
function chanceOf(
  streak: readonly Result[],
  before: readonly Result[],
  { suspects, brokenRounds }: Background,
): number {
  const blamed = (result: Result): Suspect | undefined => suspects.find((suspect) => accounts(suspect, result));
  const ordinary = before.filter(({ run }) => !brokenRounds.has(run.round));
  const chances = [...groupBy(streak, blamed)].map(([suspect, { length }]) => {
    if (length < SHORTEST) return 1;
    const earlier = ordinary.filter((result) => blamed(result) === suspect);
    const byDevice = suspect ? rateOf(suspect.with) ** length : 0;
    return Math.max(byDevice, chanceAfter(earlier, length), chanceAfter(earlier.slice(-RECENT), length));
  });
  return Math.min(...chances);
}

/** The beta-binomial prediction: each failure makes the next more likely, as the rate is not known. */
function chanceAfter(earlier: readonly Result[], failures: number): number {
  const { hits, of } = countOf(earlier, failed);
  let chance = 1;
  for (let more = 0; more < failures; more++) chance *= (PRIOR.hits + hits + more) / (PRIOR.of + of + more);
  return chance;
}
