/** One measurement of `npm run bench`. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** The target: the figure holds when `value` is at most this, or at least the next. */
  readonly atMost?: number;
  readonly atLeast?: number;
  /** What it is compared with, or how it was taken. */
  readonly note?: string;
}

export interface BenchOptions {
  /** A checkout of osmo-gsm-tester to measure beside cellrig. */
  readonly peer?: string;
  /** A built checkout of an earlier cellrig, likewise. */
  readonly release?: string;
}

export type Bench = (options: BenchOptions) => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}
