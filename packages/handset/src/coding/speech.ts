import type { BitArray } from '../codec/bit-array.js';
import { octets, same } from '../codec/octets.js';
import { gather, harden, range, scatter, type SoftBits } from './bits.js';
import { ConvolutionalCode, G0, G1, G4, G5, G6 } from './convolution.js';
import { efrParity, speechParity } from './parity.js';
import {
  EFR_ORDER,
  EFR_PROTECTED,
  FR_ORDER,
  HR_PUNCTURED,
  HR_UNVOICED_ORDER,
  HR_VOICED_ORDER,
} from './speech-tables.js';

/** Between the bits of a speech frame, in the codec's own order, and a coded block. */
export interface SpeechCoding {
  encode(frame: BitArray): BitArray;
  /** Undefined for a bad frame. */
  decode(coded: SoftBits): BitArray | undefined;
}

const FULL_RATE_CODE = new ConvolutionalCode(185, [G0, G1]);
const CLASS_1 = 182;
const CLASS_1A = 50;
/** TS 45.003 3.1.2.1: the even bits of class 1, the parity, and the odd bits backwards. */
const FOLDED = range(185).map((at) => (at < 91 ? 2 * at : at < 94 ? CLASS_1 + at - 91 : 2 * (184 - at) + 1));

function fullRate(order: readonly number[]): SpeechCoding {
  return {
    encode(frame) {
      const sorted = gather(frame, order);
      const guarded = octets(sorted.subarray(0, CLASS_1), speechParity(sorted.subarray(0, CLASS_1A)));
      return octets(FULL_RATE_CODE.encode(gather(guarded, FOLDED)), sorted.subarray(CLASS_1));
    },
    decode(coded) {
      const guarded = scatter(FULL_RATE_CODE.decode(coded), FOLDED);
      if (!same(speechParity(guarded.subarray(0, CLASS_1A)), guarded.subarray(CLASS_1))) return undefined;
      return scatter(octets(guarded.subarray(0, CLASS_1), harden(coded.subarray(FULL_RATE_CODE.size))), order);
    },
  };
}

export const FR = fullRate(FR_ORDER);

const EFR_BITS = 244;
/** 3.1.1.2: four bits are sent thrice. Their copies come after the bit that follows them. */
const REPEATED = range(EFR_BITS).flatMap((at) => ([70, 120, 173, 223].includes(at) ? [at, at - 1, at - 1] : at));
const EFR_OUTER = fullRate(EFR_ORDER);

export const EFR: SpeechCoding = {
  encode: (frame) => EFR_OUTER.encode(octets(gather(frame, REPEATED), efrParity(gather(frame, EFR_PROTECTED)))),
  decode(coded) {
    const whole = EFR_OUTER.decode(coded);
    if (!whole) return undefined;
    const frame = scatter(whole, REPEATED, EFR_BITS);
    return same(efrParity(gather(frame, EFR_PROTECTED)), whole.subarray(REPEATED.length)) ? frame : undefined;
  },
};

const HR_CLASS_1 = 95;
const HALF_RATE_CODE = new ConvolutionalCode(HR_CLASS_1 + 3, [G4, G5, G6], { punctured: HR_PUNCTURED });
const hrParity = (sorted: BitArray): BitArray => speechParity(sorted.subarray(73, HR_CLASS_1));

/** 3.2. The two bits of the voicing mode choose the order, and end class 1 in either. */
export const HR: SpeechCoding = {
  encode(frame) {
    const sorted = gather(frame, frame[34] || frame[35] ? HR_VOICED_ORDER : HR_UNVOICED_ORDER);
    const guarded = octets(sorted.subarray(0, HR_CLASS_1), hrParity(sorted));
    return octets(HALF_RATE_CODE.encode(guarded), sorted.subarray(HR_CLASS_1));
  },
  decode(coded) {
    const guarded = HALF_RATE_CODE.decode(coded);
    if (!same(hrParity(guarded), guarded.subarray(HR_CLASS_1))) return undefined;
    const sorted = octets(guarded.subarray(0, HR_CLASS_1), harden(coded.subarray(HALF_RATE_CODE.size)));
    return scatter(sorted, sorted[93] || sorted[94] ? HR_VOICED_ORDER : HR_UNVOICED_ORDER);
  },
};
