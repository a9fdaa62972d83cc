import type { Octets } from '../codec/octets.js';
import { S7, S9 } from './kasumi-tables.js';

/** A block of 64 bits, as its two halves. */
export type Block = readonly [high: number, low: number];

/** TS 35.202 table 2 */
const CONSTANTS = [0x0123, 0x4567, 0x89ab, 0xcdef, 0xfedc, 0xba98, 0x7654, 0x3210];

const rotate = (word: number, count: number): number => ((word << count) | (word >>> (16 - count))) & 0xffff;

/** 4.4 */
function fi(input: number, key: number): number {
  let nine = (S9[input >> 7] ?? 0) ^ (input & 0x7f);
  let seven = (S7[input & 0x7f] ?? 0) ^ (nine & 0x7f) ^ (key >> 9);
  nine = (S9[nine ^ (key & 0x1ff)] ?? 0) ^ seven;
  seven = (S7[seven] ?? 0) ^ (nine & 0x7f);
  return (seven << 9) | nine;
}

/** One round's function, with its subkeys of table 1. */
function round(key: Octets, index: number): (half: number) => number {
  const word = (offset: number): number => Buffer.from(key).readUInt16BE(2 * ((index + offset) % 8));
  const modified = (offset: number): number => word(offset) ^ (CONSTANTS[(index + offset) % 8] ?? 0);
  const [kl1, kl2] = [rotate(word(0), 1), modified(2)];
  const [ko1, ko2, ko3] = [rotate(word(1), 5), rotate(word(5), 8), rotate(word(6), 13)];
  const [ki1, ki2, ki3] = [modified(4), modified(3), modified(7)];

  const fl = (half: number): number => {
    const right = (half & 0xffff) ^ rotate((half >>> 16) & kl1, 1);
    return (((half >>> 16) ^ rotate(right | kl2, 1)) << 16) | right;
  };
  const fo = (half: number): number => {
    const first = fi((half >>> 16) ^ ko1, ki1) ^ (half & 0xffff);
    const second = fi((half & 0xffff) ^ ko2, ki2) ^ first;
    return (second << 16) | (fi(first ^ ko3, ki3) ^ second);
  };
  return index % 2 === 0 ? (half) => fo(fl(half)) : (half) => fl(fo(half));
}

/** The block cipher of TS 35.202, for a key of 16 octets. */
export function kasumi(key: Octets): (high: number, low: number) => Block {
  const rounds = CONSTANTS.map((_, index) => round(key, index));
  return (left, right) => {
    for (const mix of rounds) {
      const mixed = right ^ mix(left);
      right = left;
      left = mixed;
    }
    return [left, right];
  };
}
