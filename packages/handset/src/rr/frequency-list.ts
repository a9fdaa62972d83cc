import { field, unpack, type BitArray } from '../codec/bit-array.js';
import type { Octets } from '../codec/octets.js';

/** TS 44.018 10.5.2.21 and 10.5.2.20: lists count upwards, with ARFCN 0 last. */
export function inOrder(arfcns: Iterable<number>): number[] {
  return [...new Set(arfcns)].sort((a, b) => (a || 1024) - (b || 1024));
}

/** The ARFCNs of a frequency list, a cell channel description or a neighbour cell description (10.5.2.13). */
export function decodeFrequencyList(value: Octets): number[] {
  const bits = unpack(value, 8 * value.length);
  const marked = (from: number, arfcnAt: (at: number) => number): number[] =>
    [...bits.keys()].filter((at) => at >= from && bits[at]).map(arfcnAt);
  if (!bits[0]) return inOrder(marked(4, (at) => bits.length - at));
  if (!bits[4]) return inOrder([...(bits[5] ? [0] : []), ...decodeRange(bits.subarray(6), 10)]);

  const [format, origin] = [field(bits, 5, 2), field(bits, 7, 10)];
  const offsets = format === 3 ? marked(17, (at) => at - 16) : decodeRange(bits.subarray(17), 9 - format);
  return inOrder([0, ...offsets].map((offset) => (origin + offset) % 1024));
}

/** 10.5.2.13.3: the values form a binary tree, in which each level has one bit less and counts from its parent. */
function decodeRange(bits: BitArray, width: number): number[] {
  const levelOf = (index: number): number => 31 - Math.clz32(index);
  const nodes = [0];
  for (let at = 0; ;) {
    const size = width - levelOf(nodes.length);
    const value = at + size <= bits.length ? field(bits, at, size) : 0;
    if (value === 0) break;
    nodes.push(value);
    at += size;
  }
  return nodes.slice(1).map((value, position) => {
    for (let index = position + 1; index > 1;) {
      const first = 1 << levelOf(index);
      const span = (1 << width) / first;
      const left = 2 * index < 3 * first;
      index -= left ? first / 2 : first;
      value = ((value + (nodes[index] ?? 0) + (left ? span - 2 : -1)) % (2 * span - 1)) + 1;
    }
    return value;
  });
}

/** 10.5.2.21: a mobile allocation has a bit for each of the cell's frequencies, the lowest last. */
export function selectFrequencies(cellAllocation: readonly number[], mobileAllocation: Octets): number[] {
  const bits = unpack(mobileAllocation, 8 * mobileAllocation.length);
  return cellAllocation.filter((_, index) => bits[bits.length - 1 - index]);
}
