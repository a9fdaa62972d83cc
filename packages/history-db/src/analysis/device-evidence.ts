// Do failures land on a device more often than its share of the work explains?
//
// A plain count would convict innocent devices: failures come in crowds, a suite's tests share their equipment, and a
// lab changes both its devices and its failure rate over time. So this bets, round by round, that the next failures
// land on the device, at odds that are fair if it is like its equals. Fair bets rarely multiply a stake by much
// (Ville's inequality), so the winnings are evidence, and the rounds in which they grew tell when the device was bad.
import type { Result, Run } from '../model.js';
import type { Choice } from './choices.js';
import { ascending, rateOf, sum } from './statistics.js';

/** Winnings that convict. Every device has a try from every round, so the bar is far above one in a hundred. */
const PROOF = Math.log(3e4);
/** What one round can win or lose. No single night convicts a device, or clears it. */
const MOST_PER_ROUND = PROOF / 2.5;
/** A device's share of a test is taken from this many results on either side. */
const NEIGHBOURS = 8;
/** The share of the winnings that is staked: from a device that has most failures to one that has nearly all. */
const BOLDNESS = [0.5, 0.8, 0.95];
/** The full stake goes on this many rounds, those with the most failures. */
const WORST_ROUNDS = 10;

export interface Evidence {
  /** The logarithm of the winnings. */
  readonly strength: number;
  /** The starts of the first and the last run that speak against the device. */
  readonly from: number;
  readonly to: number;
}

/** Beginnings of failures that may have one cause, and so get one bet. */
interface Tally {
  onsets: number;
  /** How many of them had the device, and how many would by its share of their tests at the time. */
  hits: number;
  expected: number;
}

interface Round {
  readonly run: Run;
  readonly all: Tally;
  readonly combinations: Map<string, Tally>;
  /** The starts of the runs in which a hit fell. */
  readonly times: number[];
}

interface Stretch {
  readonly total: number;
  readonly first: number;
  readonly last: number;
}

/** Against the device that these choices are of. Undefined unless it convicts. */
export function evidenceIn(choices: readonly Choice[]): Evidence | undefined {
  // One test that cannot get on with a device is that test's finding. The device must fail others too.
  const hitsByTest = choices.map(hitsIn);
  const rounds = roundsOf(choices.toSpliced(hitsByTest.indexOf(Math.max(...hitsByTest)), 1));
  const crowd = rounds.map(({ all }) => all.onsets).sort((a, b) => b - a)[WORST_ROUNDS - 1] ?? 1;

  const bestWith = (shareOf: (round: string) => number): Stretch => {
    // Where a lab keeps to one pick for a night, only the nights can be compared.
    const amongRounds = rounds.map(({ all }) => [returnOn(all, 0) * Math.min(1, all.onsets / crowd)]);
    // Where it does not, each combination counts. The odds then allow for the device's share of that very round.
    const amongCombinations = rounds.map(({ run, combinations }) => {
      const share = shareOf(run.round);
      return [...combinations.values()].map((tally) => returnOn(tally, share));
    });
    return [amongRounds, amongCombinations]
      .flatMap((bets) => BOLDNESS.map((boldness) => bestStretch(bets.map((round) => winnings(round, boldness)))))
      .reduce((a, b) => (b.total > a.total ? b : a));
  };
  // Those shares take a look at every result, and can only lower the winnings. Most devices are cleared without them.
  if (bestWith(() => 0).total < PROOF) return undefined;
  const shares = sharesOfRounds(choices);
  const best = bestWith((round) => shares.get(round) ?? 1);
  if (best.total < PROOF) return undefined;
  const times = ascending(rounds.slice(best.first, best.last + 1).flatMap((round) => round.times));
  return { strength: best.total, from: times[0] ?? NaN, to: times.at(-1) ?? NaN };
}

function hitsIn(choice: Choice): number {
  return sum(choice.track.onsets, (index) =>
    Number(choice.marks[index] === 1 && choice.shareNear(index, NEIGHBOURS) < 1),
  );
}

/** Oldest first. An onset counts only if the test ran both with and without the device at the time. */
function roundsOf(choices: readonly Choice[]): Round[] {
  const rounds = new Map<string, Round>();
  choices.forEach((choice) => {
    const { combination, results, onsets } = choice.track;
    for (const index of onsets) {
      const share = choice.shareNear(index, NEIGHBOURS);
      if (share === 0 || share === 1) continue;
      const { run } = results[index] as Result;
      const hit = choice.marks[index] ?? 0;
      let round = rounds.get(run.round);
      if (!round) rounds.set(run.round, (round = { run, all: newTally(), combinations: new Map(), times: [] }));
      let own = round.combinations.get(combination);
      if (!own) round.combinations.set(combination, (own = newTally()));
      add(round.all, hit, share);
      add(own, hit, share);
      if (hit === 1) round.times.push(run.start);
    }
  });
  return [...rounds.values()].sort((a, b) => a.run.start - b.run.start);
}

const newTally = (): Tally => ({ onsets: 0, hits: 0, expected: 0 });

function add(tally: Tally, hit: number, share: number): void {
  tally.onsets++;
  tally.hits += hit;
  tally.expected += share;
}

function sharesOfRounds(choices: readonly Choice[]): Map<string, number> {
  const counts = new Map<string, { hits: number; of: number }>();
  for (const { track, marks } of choices) {
    track.results.forEach(({ run }, at) => {
      let count = counts.get(run.round);
      if (!count) counts.set(run.round, (count = { hits: 0, of: 0 }));
      count.of++;
      count.hits += marks[at] ?? 0;
    });
  }
  return new Map([...counts].map(([round, count]) => [round, rateOf(count)]));
}

/** What a bet on the device gains for each unit staked. -1 if it is lost altogether. */
function returnOn({ onsets, hits, expected }: Tally, leastChance: number): number {
  return hits / Math.max(leastChance * onsets, expected) - 1;
}

function winnings(returns: readonly number[], boldness: number): number {
  const total = returns.reduce((sofar, gain) => sofar + Math.log1p(boldness * gain), 0);
  return Math.max(-MOST_PER_ROUND, Math.min(MOST_PER_ROUND, total));
}

/** The consecutive values with the greatest sum. */
function bestStretch(values: readonly number[]): Stretch {
  let best = { total: 0, first: 0, last: -1 };
  let [total, first] = [0, 0];
  values.forEach((value, last) => {
    if (total <= 0) [total, first] = [0, last];
    total += value;
    if (total > best.total) best = { total, first, last };
  });
  return best;
}
