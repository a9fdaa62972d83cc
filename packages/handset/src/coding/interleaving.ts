import type { BitArray } from '../codec/bit-array.js';
import { range, type SoftBits } from './bits.js';

/** What a normal burst carries: 57 bits, the stealing flags hl and hu, and 57 more. */
export const PAYLOAD = 116;
export const HL = 57;
export const HU = 58;

/** For each bit of a coded block, where it lies in the payloads of consecutive bursts. */
export type Interleaving = readonly number[];

const place = (burst: number, bit: number): number => burst * PAYLOAD + (bit < HL ? bit : bit + 2);

const spread = (burstOf: (bit: number) => number): Interleaving =>
  range(456).map((bit) => place(burstOf(bit), 2 * ((49 * bit) % 57) + ((bit % 8) >> 2)));

/** TS 45.003 4.1.4: four whole bursts. */
export const RECTANGULAR = spread((bit) => bit % 4);
/** 3.1.3: the even bits of four bursts, and the odd bits of the next four. */
export const FULL_RATE = spread((bit) => bit % 8);
/** 4.3.4: six bursts, of which the middle two are whole. */
export const HALF_RATE_FACCH = spread((bit) => (bit % 8) - (bit % 8 >= 6 ? 4 : 0));

/** Where the first 19 even bits of table 4 lie in two bursts of 114. Each further 19 lie two places on. */
const HALF_RATE_ROW = [0, 192, 48, 168, 24, 144, 72, 120, 96, 12, 216, 60, 180, 204, 36, 156, 132, 84, 108];

/** 3.2.3: the even bits of two bursts, and the odd bits of the next two. */
export const HALF_RATE: Interleaving = range(228).map((bit) => {
  const [pair, odd] = [bit >> 1, bit & 1];
  const at = (HALF_RATE_ROW[pair % 19] ?? 0) + 2 * Math.floor(pair / 19);
  return place(Math.floor(at / 114) + 2 * odd, (at % 114) + odd);
});

export function interleave(coded: BitArray, interleaving: Interleaving, bursts: BitArray): void {
  for (let bit = 0; bit < interleaving.length; bit++) bursts[interleaving[bit] ?? 0] = coded[bit] ?? 0;
}

export function deinterleave(bursts: SoftBits, interleaving: Interleaving): SoftBits {
  const coded = new Int8Array(interleaving.length);
  for (let bit = 0; bit < coded.length; bit++) coded[bit] = bursts[interleaving[bit] ?? 0] ?? 0;
  return coded;
}
