import type { Result, Timeline } from '../model.js';
import { differenceOf, occasionOf, type Shift } from './findings.js';
import { groupBy, passed } from './results.js';
import { ascending, countOf, fisher, median, spread, sum } from './statistics.js';

const LEAST_BEFORE = 10;
const LEAST_AFTER = 5;
/** After so many results at a new level, it is the usual one. */
const NEWS_FOR = 30;
/** The least step: in standard deviations, and as a share of the level. */
const NOISES = 4;
const LEAST_SHARE = 0.02;
/** A lab has thousands of KPIs, and each has many places where a step might be. */
const SIGNIFICANT = 1e-6;
/** A single value is unusual this many standard deviations out. */
const FAR_OUT = 6;

/** The values of one KPI, and the results that they are of. */
export interface Series {
  readonly values: number[];
  readonly results: Result[];
}

/** By KPI. A failed test's figures tell of the failure, so only passes count. */
export function seriesOf({ results }: Timeline): Map<string, Series> {
  const all = new Map<string, Series>();
  for (const result of results) {
    if (!passed(result)) continue;
    for (const kpi in result.figures) {
      let series = all.get(kpi);
      if (!series) all.set(kpi, (series = { values: [], results: [] }));
      series.values.push(result.figures[kpi] ?? NaN);
      series.results.push(result);
    }
  }
  return all;
}

export function shiftsOf(timeline: Timeline): Shift[] {
  const tests = [{ combination: timeline.combination, test: timeline.test }];
  const lastPass = timeline.results.findLast(passed);
  return [...seriesOf(timeline)].flatMap(([kpi, { values, results }]) => {
    const step = results.at(-1) === lastPass ? latestStep(values, 0) : undefined;
    if (!step) return [];
    const [before, after] = [values.slice(step.from, step.at), values.slice(step.at)];
    const [earlier, first, ...rest] = results.slice(step.at - 1);
    if (!earlier || !first || isOfEquipment({ values, results }, step)) return [];
    return {
      kind: 'shift',
      tests,
      kpi,
      before: median(before),
      after: median(after),
      noise: spread(before),
      since: occasionOf(first.run),
      results: after.length,
      ...differenceOf(earlier, [first, ...rest]),
    };
  });
}

/** What is usual, if the last value is far from all before it. One value proves no shift, but a report may point to it. */
export function outlierOf({ values }: Series): { value: number; usual: number; noise: number } | undefined {
  const [before, value = NaN] = [values.slice(0, -1), values.at(-1)];
  if (before.length < LEAST_BEFORE) return undefined;
  const [usual, noise] = [median(before), spread(before)];
  const distance = Math.abs(value - usual);
  const asFar = before.filter((other) => Math.abs(other - usual) >= distance / 2).length;
  return isLarge(usual, value, FAR_OUT * noise) && asFar < LEAST_AFTER ? { value, usual, noise } : undefined;
}

interface Step {
  /** The indices at which the old and the new level begin. */
  readonly from: number;
  readonly at: number;
}

/** Binary segmentation of the values from `from` on, keeping to the newest part. Undefined unless its step is news. */
function latestStep(all: readonly number[], from: number): Step | undefined {
  const values = all.slice(from);
  const recent = values.length - NEWS_FOR;
  const best = likeliestSplit(values, 0);
  if (best === undefined) return undefined;
  const at = stepNear(values, best);
  if (at !== undefined) return latestStep(all, from + at) ?? (at >= recent ? { from, at: from + at } : undefined);
  // A small old step, or a drift, must not hide a large new one.
  const newer = best < recent ? stepNear(values, likeliestSplit(values, recent) ?? best) : undefined;
  return newer !== undefined && newer >= recent ? { from, at: from + newer } : undefined;
}

/** Where two levels fit best by least squares, once values too rare to be a level are pulled in. */
function likeliestSplit(values: readonly number[], earliest: number): number | undefined {
  const { length } = values;
  if (length < LEAST_BEFORE + LEAST_AFTER) return undefined;
  const sorted = ascending(values);
  const [low = NaN, high = NaN] = [sorted[LEAST_AFTER - 1], sorted[length - LEAST_AFTER]];
  const tamed = (value: number): number => Math.min(high, Math.max(low, value)) - low;
  const average = sum(values, tamed) / length;
  let [best, bestFit, excess]: [number | undefined, number, number] = [undefined, 0, 0];
  for (let at = 1; at <= length - LEAST_AFTER; at++) {
    excess += tamed(values[at - 1] ?? NaN) - average;
    const fit = excess ** 2 / (at * (length - at));
    if (at >= Math.max(earliest, LEAST_BEFORE) && fit > bestFit) [best, bestFit] = [at, fit];
  }
  return best;
}

/** The first value at the new level, if the step is large, still there, and no accident of where the outliers fell. */
function stepNear(values: readonly number[], split: number): number | undefined {
  const before = values.slice(0, split);
  const [old, now] = [median(before), median(values.slice(split))];
  if (!isLarge(old, now, 0) || !isLarge(old, now, NOISES * spread(before))) return undefined;
  const isNew = (value: number): boolean => Math.abs(value - now) < Math.abs(value - old);
  // The split may be held back by the least length of a level, or drawn by an outlier.
  let at = split;
  while (!isNew(values[at] ?? now)) at++;
  const [early, late] = [countOf(values.slice(0, at), isNew), countOf(values.slice(at), isNew)];
  const lasts = late.of >= LEAST_AFTER && isNew(median(values.slice(-LEAST_AFTER)));
  return lasts && fisher(late, early) <= SIGNIFICANT ? at : undefined;
}

function isLarge(old: number, now: number, least: number): boolean {
  const gap = Math.abs(now - old);
  return gap > least && gap >= LEAST_SHARE * Math.max(Math.abs(old), Math.abs(now));
}

/** The test has only moved to equipment that always had such values. */
function isOfEquipment({ values, results }: Series, { from, at }: Step): boolean {
  const points = values.map((value, index) => ({ value, setup: results[index]?.devices.join('\n') }));
  const earlier = groupBy(points.slice(from, at), ({ setup }) => setup);
  const moves = points.slice(at).flatMap(({ value, setup }) => {
    const own = earlier.get(setup);
    return own ? value - median(own.map((point) => point.value)) : [];
  });
  const gap = median(values.slice(at)) - median(values.slice(from, at));
  return moves.length > 0 && median(moves) / gap < 0.5;
}
