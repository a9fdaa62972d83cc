import { bitsOf, type BitArray } from '../codec/bit-array.js';
import { octets } from '../codec/octets.js';
import { BURST_BITS } from '../transceiver/trxd.js';

/** TS 45.002 table 5.2.3a */
const TRAINING = [
  '00100101110000100010010111',
  '00101101110111100010110111',
  '01000011101110100100001110',
  '01000111101101000100011110',
  '00011010111001000001101011',
  '01001110101100000100111010',
  '10100111110110001010011111',
  '11101111000100101110111100',
].map(bitsOf);

/** 5.2.7: the extended tail, and the synchronisation sequence. */
const ACCESS_START = bitsOf('00111010' + '01001011011111111001100110101010001111000');

/** 5.2.3 */
export function normalBurst(payload: BitArray, tsc: number): BitArray {
  const burst = new Uint8Array(BURST_BITS);
  burst.set(payload.subarray(0, 58), 3);
  burst.set(TRAINING[tsc] ?? [], 61);
  burst.set(payload.subarray(58), 87);
  return burst;
}

/** Undefined unless it is a normal burst with this training sequence. A dummy burst has none. */
export function payloadOf(burst: BitArray, tsc: number): BitArray | undefined {
  if (!TRAINING[tsc]?.every((bit, at) => bit === burst[61 + at])) return undefined;
  return octets(burst.subarray(3, 61), burst.subarray(87, 145));
}

export function accessBurst(coded: BitArray): BitArray {
  return octets(ACCESS_START, coded, new Uint8Array(BURST_BITS - ACCESS_START.length - coded.length));
}

/** 5.2.5: the coded bits of a synchronisation burst. */
export function synchronisationOf(burst: BitArray): BitArray {
  return octets(burst.subarray(3, 42), burst.subarray(106, 145));
}
