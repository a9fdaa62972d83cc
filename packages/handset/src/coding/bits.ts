import type { BitArray } from '../codec/bit-array.js';
import type { Octets } from '../codec/octets.js';

/** Bits as they were received: 1 for a nought, -1 for a one, and 0 for one that did not come. */
export type SoftBits = Int8Array;

export function soften(bits: BitArray): SoftBits {
  const soft = new Int8Array(bits.length);
  for (let at = 0; at < bits.length; at++) soft[at] = bits[at] ? -1 : 1;
  return soft;
}

export function harden(soft: SoftBits): BitArray {
  const bits = new Uint8Array(soft.length);
  for (let at = 0; at < soft.length; at++) bits[at] = (soft[at] ?? 0) < 0 ? 1 : 0;
  return bits;
}

/** The index of the pattern that the bits are most like. */
export function closest(patterns: readonly BitArray[], soft: ArrayLike<number>): number {
  const scores = patterns.map((bits) => bits.reduce((sum, bit, at) => sum + (bit ? -1 : 1) * (soft[at] ?? 0), 0));
  return scores.indexOf(Math.max(...scores));
}

/** TS 44.004 7: the lowest bit of an octet is sent first. */
export function serialise(data: Octets, count: number): BitArray {
  const bits = new Uint8Array(count);
  for (let at = 0; at < count; at++) bits[at] = ((data[at >> 3] ?? 0) >> (at & 7)) & 1;
  return bits;
}

export function deserialise(bits: BitArray): Octets {
  const data = new Uint8Array(Math.ceil(bits.length / 8));
  for (let at = 0; at < bits.length; at++) data[at >> 3] = (data[at >> 3] ?? 0) | ((bits[at] ?? 0) << (at & 7));
  return data;
}

/** The bits at these positions. */
export function gather(bits: BitArray, positions: readonly number[]): BitArray {
  const picked = new Uint8Array(positions.length);
  for (let at = 0; at < picked.length; at++) picked[at] = bits[positions[at] ?? 0] ?? 0;
  return picked;
}

/** Undoes `gather`. */
export function scatter(picked: BitArray, positions: readonly number[], length = positions.length): BitArray {
  const bits = new Uint8Array(length);
  for (let at = 0; at < positions.length; at++) bits[positions[at] ?? 0] = picked[at] ?? 0;
  return bits;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
