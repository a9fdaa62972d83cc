import { createHash } from 'node:crypto';

/** Whole numbers below a bound. The same seed gives the same sequence. */
export type Random = (bound: number) => number;

export function seeded(seed: string): Random {
  let drawn = 0;
  return (bound) => createHash('sha1').update(`${seed}/${drawn++}`).digest().readUInt32BE() % bound;
}
