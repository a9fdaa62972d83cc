/** Of values in ascending order. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const position = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

export const ascending = (values: readonly number[]): Float64Array => new Float64Array(values).sort();

export const median = (values: readonly number[]): number => quantile(ascending(values), 0.5);

export function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

/** The standard deviation that the middle half of the values suggests. Outliers do not move it. */
export function spread(values: readonly number[]): number {
  const sorted = ascending(values);
  return (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 1.349;
}

const LOG_FACTORIALS = [0];

function logFactorial(n: number): number {
  for (let next = LOG_FACTORIALS.length; next <= n; next++)
    LOG_FACTORIALS.push((LOG_FACTORIALS[next - 1] ?? NaN) + Math.log(next));
  return LOG_FACTORIALS[n] ?? NaN;
}

const logChoose = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/** The chance of `hits` or more in `tries`, each of which hits with the chance `rate`. */
export function binomialTail(hits: number, tries: number, rate: number): number {
  if (hits <= 0 || rate >= 1) return 1;
  let chance = 0;
  for (let k = hits; k <= tries; k++) {
    const term = Math.exp(logChoose(tries, k) + k * Math.log(rate) + (tries - k) * Math.log1p(-rate));
    // Beyond the mean the terms only shrink.
    if (k > tries * rate && chance + term === chance) break;
    chance += term;
  }
  return chance;
}

export interface Count {
  readonly hits: number;
  readonly of: number;
}

export const rateOf = ({ hits, of }: Count): number => (of === 0 ? 0 : hits / of);

export function countOf<T>(items: readonly T[], isHit: (item: T) => boolean): Count {
  let hits = 0;
  for (const item of items) if (isHit(item)) hits++;
  return { hits, of: items.length };
}

/** Fisher's exact test: the chance that `first` gets as many of all the hits as it has, or more, if the two are alike. */
export function fisher(first: Count, second: Count): number {
  const hits = first.hits + second.hits;
  const ways = logChoose(first.of + second.of, hits);
  let chance = 0;
  for (let k = first.hits; k <= Math.min(hits, first.of); k++)
    chance += Math.exp(logChoose(first.of, k) + logChoose(second.of, hits - k) - ways);
  return chance;
}
