import { bitsOf, type BitArray } from '../codec/bit-array.js';
import { octets, same } from '../codec/octets.js';
import { harden } from './bits.js';
import { ConvolutionalCode, G0, G1, G2, G3, G4, G5, G6 } from './convolution.js';
import { sixBitParity } from './parity.js';
import { AFS_PUNCTURED, AHS_PUNCTURED } from './speech-tables.js';
import type { SpeechCoding } from './speech.js';

/** A coded block is one of the `signals`, which names a mode of the active set, and then the frame in its `mode`. */
export interface AmrCoding {
  readonly signals: readonly BitArray[];
  /** From 4.75 kbit/s upwards. */
  readonly modes: readonly SpeechCoding[];
}

/** How many bits the parity covers, how many are coded, the polynomials, and the one that they are divided by. */
type Mode = readonly [class1a: number, class1: number, polynomials: readonly number[], feedback: number];

function coding([class1a, class1, polynomials, feedback]: Mode, punctured?: readonly number[]): SpeechCoding {
  const code = new ConvolutionalCode(class1 + 6, polynomials, { punctured, feedback });
  return {
    encode(frame) {
      const first = frame.subarray(0, class1a);
      const guarded = octets(first, sixBitParity(first), frame.subarray(class1a, class1));
      return octets(code.encode(guarded), frame.subarray(class1));
    },
    decode(coded) {
      const guarded = code.decode(coded);
      const first = guarded.subarray(0, class1a);
      if (!same(sixBitParity(first), guarded.subarray(class1a, class1a + 6))) return undefined;
      return octets(first, guarded.subarray(class1a + 6), harden(coded.subarray(code.size)));
    },
  };
}

const FULL_RATE_MODES: readonly Mode[] = [
  [39, 95, [G4, G4, G5, G6, G6], G6],
  [49, 103, [G1, G1, G2, G3, G3], G3],
  [55, 118, [G4, G5, G6, G6], G6],
  [55, 134, [G1, G2, G3, G3], G3],
  [61, 148, [G1, G2, G3], G3],
  [75, 159, [G4, G5, G6], G4],
  [65, 204, [G1, G2, G3], G3],
  [81, 244, [G0, G1], G0],
];

const HALF_RATE_MODES: readonly Mode[] = [
  [39, 83, [G4, G5, G6], G4],
  [49, 91, [G1, G2, G3], G3],
  [55, 102, [G0, G1], G0],
  [55, 110, [G0, G1], G0],
  [61, 120, [G0, G1], G0],
  [67, 123, [G0, G1], G0],
];

/** TS 45.003 3.9 */
export const AFS: AmrCoding = {
  signals: ['00000000', '01011101', '10111010', '11100111'].map(bitsOf),
  modes: FULL_RATE_MODES.map((mode, index) => coding(mode, AFS_PUNCTURED[index])),
};

/** 3.10 */
export const AHS: AmrCoding = {
  signals: ['0000', '1001', '1110', '0111'].map(bitsOf),
  modes: HALF_RATE_MODES.map((mode, index) => coding(mode, AHS_PUNCTURED[index])),
};
