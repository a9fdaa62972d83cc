// Do failures land on a device more often than its share of the work explains?
//
// A plain count would convict innocent devices: failures come in crowds, a suite's tests share their equipment, and a
// lab changes both its devices and its failure rate over time. So this bets, round by round, that the next failures
// land on the device, at odds that are fair if it is like its equals. Fair bets rarely multiply a stake by much
// (Ville's inequality), so the winnings are evidence, and the rounds in which they grew tell when the device was bad.
import type { Result } from '../model.js';
import { groupBy } from './results.js';
import { rateOf, sum } from './statistics.js';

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

/** The first attempts at one test. */
export interface Track {
  readonly combination: string;
  readonly results: readonly Result[];
  /** The indices of those where it began to fail. */
  readonly onsets: readonly number[];
}

/** A test that has run both with and without a device. */
export interface Choice extends Track {
  /** For each index and the end, how many results before it had the device. */
  readonly usesBefore: Int32Array;
}

export interface Evidence {
  /** The logarithm of the winnings. */
  readonly strength: number;
  /** The starts of the first and the last run that speak against the device. */
  readonly from: number;
  readonly to: number;
}

interface Onset {
  readonly combination: string;
  readonly result: Result;
  /** 1 if it had the device, else 0. */
  readonly hit: number;
  /** The device's share of this test at the time. */
  readonly share: number;
}

interface Stretch {
  readonly total: number;
  readonly first: number;
  readonly last: number;
}

interface Bet {
  readonly hit: number;
  readonly chance: number;
  readonly stake: number;
}

/** By device. */
export function choicesIn(tracks: readonly Track[]): Map<string, Choice[]> {
  const choices = new Map<string, Choice[]>();
  for (const track of tracks) {
    for (const [device, usesBefore] of usesIn(track.results)) {
      if (usesBefore.at(-1) === track.results.length) continue;
      if (!choices.get(device)?.push({ ...track, usesBefore })) choices.set(device, [{ ...track, usesBefore }]);
    }
  }
  return choices;
}

function usesIn(results: readonly Result[]): Map<string, Int32Array> {
  const uses = new Map<string, Int32Array>();
  results.forEach(({ devices }, at) => {
    for (const device of devices) {
      let marks = uses.get(device);
      if (!marks) uses.set(device, (marks = new Int32Array(results.length + 1)));
      marks[at + 1] = 1;
    }
  });
  for (const marks of uses.values())
    for (let at = 1; at < marks.length; at++) marks[at] = (marks[at] ?? 0) + (marks[at - 1] ?? 0);
  return uses;
}

const usesBetween = ({ usesBefore }: Choice, from: number, to: number): number =>
  (usesBefore[to] ?? NaN) - (usesBefore[from] ?? NaN);

/** Against the device that these choices are of. Undefined unless it convicts. */
export function evidenceIn(tracks: readonly Choice[]): Evidence | undefined {
  // One test that cannot get on with a device is that test's finding. The device must fail others too.
  const byTest = tracks.map(onsetsOf);
  const hitsByTest = byTest.map(hitsIn);
  const others = byTest.toSpliced(hitsByTest.indexOf(Math.max(...hitsByTest)), 1).flat();
  const rounds = [...groupBy(others, ({ result }) => result.run.round).values()];
  rounds.sort(([a], [b]) => a.result.run.start - b.result.run.start);
  const crowd = rounds.map(({ length }) => length).sort((a, b) => b - a)[WORST_ROUNDS - 1] ?? 1;

  // Where a lab keeps to one pick for a night, only the nights can be compared.
  const amongRounds = rounds.map((onsets) => [betOn(onsets, 0, Math.min(1, onsets.length / crowd))]);
  // Where it does not, each combination counts. The odds then allow for the device's share of that very round.
  const combinations = rounds.map((onsets) => [...groupBy(onsets, ({ combination }) => combination).values()]);
  const bestWith = (shareOf: (round: string) => number): Stretch => {
    const amongCombinations = combinations.map((all) =>
      all.map((own) => betOn(own, shareOf(own[0].result.run.round), 1)),
    );
    return [amongRounds, amongCombinations]
      .flatMap((bets) => BOLDNESS.map((boldness) => bestStretch(bets.map((round) => winnings(round, boldness)))))
      .reduce((a, b) => (b.total > a.total ? b : a));
  };
  // Those shares take a look at every result, and can only lower the winnings. Most devices are cleared without them.
  if (bestWith(() => 0).total < PROOF) return undefined;
  const shares = sharesOfRounds(tracks);
  const best = bestWith((round) => shares.get(round) ?? 1);
  if (best.total < PROOF) return undefined;
  const hits = rounds.slice(best.first, best.last + 1).flatMap((onsets) => onsets.filter(({ hit }) => hit === 1));
  const times = hits.map(({ result }) => result.run.start).sort((a, b) => a - b);
  return { strength: best.total, from: times[0] ?? NaN, to: times.at(-1) ?? NaN };
}

const hitsIn = (onsets: readonly Onset[]): number => sum(onsets, ({ hit }) => hit);

function onsetsOf(choice: Choice): Onset[] {
  const { combination, results, onsets } = choice;
  const found: Onset[] = [];
  for (const index of onsets) {
    const result = results[index] as Result;
    const from = Math.max(0, index - NEIGHBOURS);
    const to = Math.min(results.length, index + NEIGHBOURS + 1);
    const share = usesBetween(choice, from, to) / (to - from);
    if (share > 0 && share < 1) found.push({ combination, result, hit: usesBetween(choice, index, index + 1), share });
  }
  return found;
}

function sharesOfRounds(tracks: readonly Choice[]): Map<string, number> {
  const counts = new Map<string, { hits: number; of: number }>();
  for (const choice of tracks) {
    choice.results.forEach((result, at) => {
      let count = counts.get(result.run.round);
      if (!count) counts.set(result.run.round, (count = { hits: 0, of: 0 }));
      count.of++;
      count.hits += usesBetween(choice, at, at + 1);
    });
  }
  return new Map([...counts].map(([round, count]) => [round, rateOf(count)]));
}

/** One bet for failures that may have one cause. */
function betOn(onsets: readonly Onset[], leastChance: number, stake: number): Bet {
  const chance = Math.max(leastChance, sum(onsets, ({ share }) => share) / onsets.length);
  return { hit: hitsIn(onsets) / onsets.length, chance, stake };
}

function winnings(bets: readonly Bet[], boldness: number): number {
  const total = sum(bets, ({ hit, chance, stake }) => Math.log1p(boldness * stake * (hit / chance - 1)));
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
