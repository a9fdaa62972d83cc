import type { BitArray } from '../codec/bit-array.js';
import { octets, type Octets } from '../codec/octets.js';
import { parityOf } from '../coding/convolution.js';
import { kasumi } from './kasumi.js';

/** The 114 bits for the downlink burst of a frame, and then those for its uplink burst (TS 43.020 C.1.2). */
export type Keystream = (frame: number) => BitArray;

export const BURST_KEY_BITS = 114;

/** TS 43.020 C.1.2: T1, T3 and T2. */
const countOf = (frame: number): number => (Math.floor(frame / 1326) << 11) | ((frame % 51) << 5) | (frame % 26);

const shift = (register: number, taps: number): number => (register << 1) | parityOf(register & taps);
const [TAPS_1, TAPS_2, TAPS_3] = [0x072000, 0x300000, 0x700080];

/** Shifts bits into A5/1's three registers, the lowest first. What passes a register's length is never looked at. */
function load(registers: readonly number[], value: number, width: number): number[] {
  return [TAPS_1, TAPS_2, TAPS_3].map((taps, index) => {
    let register = registers[index] ?? 0;
    for (let bit = 0; bit < width; bit++) register = shift(register, taps) ^ ((value >> bit) & 1);
    return register;
  });
}

function a51(kc: Octets): Keystream {
  const keyed = kc.reduceRight<number[]>((registers, octet) => load(registers, octet, 8), []);
  return (frame) => {
    let [first = 0, second = 0, third = 0] = load(keyed, countOf(frame), 22);
    const stream = new Uint8Array(2 * BURST_KEY_BITS);
    for (let at = -100; at < stream.length; at++) {
      const a = (first >> 8) & 1;
      const b = (second >> 10) & 1;
      const c = (third >> 10) & 1;
      const majority = (a + b + c) >> 1;
      if (a === majority) first = shift(first, TAPS_1);
      if (b === majority) second = shift(second, TAPS_2);
      if (c === majority) third = shift(third, TAPS_3);
      if (at >= 0) stream[at] = ((first >> 18) ^ (second >> 21) ^ (third >> 22)) & 1;
    }
    return stream;
  };
}

/** KGCORE of TS 55.216 3.4, with the constants of GSM. */
function kgcore(key: Octets): Keystream {
  const [whiten, encrypt] = [kasumi(key.map((octet) => octet ^ 0x55)), kasumi(key)];
  return (frame) => {
    const [seedHigh, seedLow] = whiten(countOf(frame), 0x000f0000);
    const stream = new Uint8Array(2 * BURST_KEY_BITS);
    for (let at = 0, high = 0, low = 0; at < stream.length; at++) {
      if (at % 64 === 0) [high, low] = encrypt(seedHigh ^ high, seedLow ^ low ^ (at >> 6));
      stream[at] = ((at & 32 ? low : high) >>> (31 - (at & 31))) & 1;
    }
    return stream;
  };
}

/** What an authentication leaves for ciphering. Only a UMTS one gives a Kc128. */
export interface Keys {
  readonly kc: Octets;
  readonly kc128?: Octets;
}

/** Undefined for an algorithm other than A5/1, A5/3 and A5/4, or without its key. */
export function keystreamOf(algorithm: number, keys: Keys | undefined): Keystream | undefined {
  if (!keys) return undefined;
  if (algorithm === 1) return a51(keys.kc);
  if (algorithm === 3) return kgcore(octets(keys.kc, keys.kc));
  return algorithm === 4 && keys.kc128 ? kgcore(keys.kc128) : undefined;
}
