import type { Result, Run } from '../model.js';
import { choicesIn, trackOf, type Track } from './choices.js';
import { evidenceIn, type Evidence } from './device-evidence.js';
import { failed, isOnset, onsetsIn } from './results.js';
import { fisher, rateOf, type Count } from './statistics.js';

/** How many times as often tests must fail with a device as without it. */
const LEAST_RATIO = 3;
/** For the results of one test. */
const SIGNIFICANT = 1e-4;
const LEAST_ONSETS = 3;
const MENDED = 1e-4;

/** A device that fails tests, or did for a time. */
export interface Suspect {
  readonly devices: readonly [string, ...string[]];
  readonly since: Run;
  /** The start of the last run that it failed, if it has been mended since. */
  readonly until?: number;
  readonly with: Count;
  readonly without: Count;
}

export function accounts({ devices, since, until = Infinity }: Suspect, result: Result): boolean {
  return result.run.start >= since.start && result.run.start <= until && result.devices.includes(devices[0]);
}

/** The devices that fail several tests. Each takes its results with it, so that those beside it are not blamed too. */
export function suspectsOfLab(tracks: readonly Track[]): Suspect[] {
  const suspects: Suspect[] = [];
  let choices = [...choicesIn(tracks)];
  for (;;) {
    const convicted = choices.flatMap(([device, own]) => {
      const evidence = evidenceIn(own);
      const suspect =
        evidence &&
        suspectOf(
          device,
          own.map(({ track }) => track.results),
          evidence,
        );
      return suspect ? [{ suspect, strength: evidence.strength }] : [];
    });
    const worst = convicted.sort((a, b) => b.strength - a.strength)[0]?.suspect;
    if (!worst) return suspects;
    suspects.push(worst);
    const open = new Set(convicted.map(({ suspect }) => suspect.devices[0]).filter((one) => one !== worst.devices[0]));
    if (open.size === 0) return suspects;
    tracks = tracks.map(({ combination, results }) =>
      trackOf(
        combination,
        results.filter((one) => !accounts(worst, one)),
      ),
    );
    choices = [...choicesIn(tracks)].filter(([device]) => open.has(device));
  }
}

/** The device that the failures of one test keep to. */
export function suspectOfTest(attempts: readonly Result[]): Suspect | undefined {
  if (onsetsIn(attempts).length < LEAST_ONSETS) return undefined;
  // A retry on the same equipment tells nothing new. And devices are compared only since the test began to fail.
  const tries = attempts.filter(
    ({ attempt, devices }, at) => attempt === 1 || !same(devices, attempts[at - 1]?.devices),
  );
  const onsets = tries.filter(isOnset);
  const candidates = [...new Set(onsets.flatMap(({ devices }) => devices))].flatMap((device) => {
    const has = ({ devices }: Result): boolean => devices.includes(device);
    const own = onsets.filter(has);
    const [from = NaN, to = NaN] = [own[0]?.run.start, own.at(-1)?.run.start];
    const suspect = own.length >= LEAST_ONSETS ? suspectOf(device, [tries], { from, to }) : undefined;
    if (!suspect) return [];
    // Failures in a row on one side count once, or a regression would convict whatever the test ran on meanwhile.
    const independent = tries.filter((result, at) => {
      const previous = tries[at - 1];
      return !(previous && failed(previous) && failed(result) && has(previous) === has(result));
    });
    const strict = suspectOf(device, [independent], { from, to });
    return strict ? [{ suspect, chance: fisher(strict.with, strict.without) }] : [];
  });
  return candidates.filter(({ chance }) => chance <= SIGNIFICANT).sort((a, b) => a.chance - b.chance)[0]?.suspect;
}

/** Undefined if the device is not much worse than its equals. */
function suspectOf(
  device: string,
  tests: readonly (readonly Result[])[],
  { from, to }: Omit<Evidence, 'strength'>,
): Suspect | undefined {
  const [during, later] = [new Comparison(), new Comparison()];
  tests.forEach((results) => {
    for (const result of results) {
      const { start } = result.run;
      if (start >= from) (start <= to ? during : later).add(result, result.devices.includes(device));
    }
  });
  const until = isMended(during.with, later.with) ? to : undefined;
  const side = (name: 'with' | 'without'): Count =>
    until === undefined ? plus(during[name], later[name]) : during[name];
  const counts = { with: side('with'), without: side('without') };
  if (rateOf(counts.with) < LEAST_RATIO * rateOf(counts.without)) return undefined;

  const isFirst = ({ run, devices }: Result): boolean => run.start === from && devices.includes(device);
  const first = tests.find((results) => results.some(isFirst))?.find(isFirst);
  const tellsApart = (other: string, { run, devices }: Result): boolean =>
    run.start >= from && run.start <= (until ?? Infinity) && devices.includes(other) !== devices.includes(device);
  const inseparable = (other: string): boolean =>
    other !== device && !tests.some((results) => results.some((result) => tellsApart(other, result)));
  return first && { devices: [device, ...first.devices.filter(inseparable)], since: first.run, until, ...counts };
}

/** Failures with and without a device. */
class Comparison {
  readonly with = { hits: 0, of: 0 };
  readonly without = { hits: 0, of: 0 };

  add(result: Result, hasDevice: boolean): void {
    const count = hasDevice ? this.with : this.without;
    count.of++;
    if (failed(result)) count.hits++;
  }
}

const plus = (a: Count, b: Count): Count => ({ hits: a.hits + b.hits, of: a.of + b.of });

function isMended(bad: Count, later: Count): boolean {
  return rateOf(later) * LEAST_RATIO < rateOf(bad) && fisher(bad, later) <= MENDED;
}

const same = (a: readonly string[], b: readonly string[] = []): boolean => a.join('\n') === b.join('\n');
