import type { Octets } from './octets.js';

/** One bit in each element. */
export type BitArray = Uint8Array;

/** From a text of noughts and ones. */
export function bitsOf(text: string): BitArray {
  return Uint8Array.from(text, Number);
}

/** `count` bits, each octet's highest first, after the first `skip`. */
export function unpack(data: Octets, count: number, skip = 0): BitArray {
  const bits = new Uint8Array(count);
  for (let at = skip; at < skip + count; at++) bits[at - skip] = ((data[at >> 3] ?? 0) >> (7 - (at & 7))) & 1;
  return bits;
}

/** Leaves the first `skip` bits 0. */
export function pack(bits: BitArray, skip = 0): Octets {
  const data = new Uint8Array(Math.ceil((skip + bits.length) / 8));
  for (let at = skip; at < skip + bits.length; at++)
    data[at >> 3] = (data[at >> 3] ?? 0) | ((bits[at - skip] ?? 0) << (7 - (at & 7)));
  return data;
}

/** The number in `width` bits from `start`, the highest first. */
export function field(bits: BitArray, start: number, width: number): number {
  let value = 0;
  for (let at = start; at < start + width; at++) value = 2 * value + (bits[at] ?? 0);
  return value;
}

/** The bits of some fields, each given as its value and its width. */
export function fields(...list: readonly (readonly [value: number, width: number])[]): BitArray {
  const bits: number[] = [];
  for (const [value, width] of list) for (let bit = width - 1; bit >= 0; bit--) bits.push((value >>> bit) & 1);
  return Uint8Array.from(bits);
}
