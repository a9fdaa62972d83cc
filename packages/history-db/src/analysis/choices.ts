import type { Result } from '../model.js';
import { onsetsIn } from './results.js';

/** The first attempts at one test. */
export interface Track {
  readonly combination: string;
  readonly results: readonly Result[];
  /** The indices of those where it began to fail. */
  readonly onsets: readonly number[];
}

export function trackOf(combination: string, results: readonly Result[]): Track {
  return { combination, results, onsets: onsetsIn(results) };
}

/** A test, and which of its results had one certain device. */
export class Choice {
  /** 1 or 0 for each result. */
  readonly marks: number[];

  constructor(readonly track: Track) {
    this.marks = new Array<number>(track.results.length).fill(0);
  }

  /** The device's share of the results that are at most `reach` from this one. */
  shareNear(index: number, reach: number): number {
    const from = Math.max(0, index - reach);
    const to = Math.min(this.marks.length, index + reach + 1);
    let uses = 0;
    for (let at = from; at < to; at++) uses += this.marks[at] ?? 0;
    return uses / (to - from);
  }
}

/** By device, the tests that have run both with and without it. */
export function choicesIn(tracks: readonly Track[]): Map<string, Choice[]> {
  const choices = new Map<string, Choice[]>();
  for (const track of tracks) {
    for (const [device, choice] of devicesIn(track)) {
      if (!choice.marks.includes(0)) continue;
      const others = choices.get(device);
      if (others) others.push(choice);
      else choices.set(device, [choice]);
    }
  }
  return choices;
}

function devicesIn(track: Track): Map<string, Choice> {
  const choices = new Map<string, Choice>();
  track.results.forEach(({ devices }, at) => {
    for (const device of devices) {
      let choice = choices.get(device);
      if (!choice) choices.set(device, (choice = new Choice(track)));
      choice.marks[at] = 1;
    }
  });
  return choices;
}
