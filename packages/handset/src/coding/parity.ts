import type { BitArray } from '../codec/bit-array.js';

/** The parity bits of a cyclic code. */
export type Parity = (bits: BitArray) => BitArray;

/** For the generator with these powers of D, the highest first. Most of TS 45.003 wants a remainder of all ones. */
function cyclic([degree = 0, ...powers]: readonly number[], remainder = 1): Parity {
  const offsets = powers.map((power) => degree - power);
  return (bits) => {
    const rest = new Uint8Array(bits.length + degree).fill(remainder, bits.length);
    rest.set(bits);
    for (let at = 0; at < bits.length; at++)
      if (rest[at]) for (const offset of offsets) rest[at + offset] = (rest[at + offset] ?? 0) ^ 1;
    return rest.subarray(bits.length);
  };
}

/** 4.1.2 */
export const fireCode = cyclic([40, 26, 23, 17, 3, 0]);
/** 5.1.2.2 */
export const packetParity = cyclic([16, 12, 5, 0]);
/** 4.7 */
export const synchronisationParity = cyclic([10, 8, 6, 5, 4, 2, 0]);
/** 3.1.1.1 */
export const efrParity = cyclic([8, 4, 3, 2, 0], 0);
/** 4.6 for access bursts, and 3.9.4.3 for AMR. */
export const sixBitParity = cyclic([6, 5, 3, 2, 1, 0]);
/** 3.1.2.1 */
export const speechParity = cyclic([3, 1, 0]);
