import { field, fields, unpack, type BitArray } from '../codec/bit-array.js';
import { octets, same, xor, type Octets } from '../codec/octets.js';
import { deserialise, serialise, type SoftBits } from './bits.js';
import { ConvolutionalCode, G0, G1 } from './convolution.js';
import { fireCode, sixBitParity, synchronisationParity } from './parity.js';

const BLOCK_BITS = 184;
const BLOCK_CODE = new ConvolutionalCode(BLOCK_BITS + 40, [G0, G1]);
const ACCESS_CODE = new ConvolutionalCode(8 + 6, [G0, G1]);
const SYNCHRONISATION_CODE = new ConvolutionalCode(25 + 10, [G0, G1]);

/** TS 45.003 4.1: the 456 coded bits for the 23 octets of any signalling channel. */
export function encodeControl(block: Octets): BitArray {
  const bits = serialise(block, BLOCK_BITS);
  return BLOCK_CODE.encode(octets(bits, fireCode(bits)));
}

/** Undefined if the parity is wrong. */
export function decodeControl(coded: SoftBits): Octets | undefined {
  const decoded = BLOCK_CODE.decode(coded);
  const bits = decoded.subarray(0, BLOCK_BITS);
  return same(fireCode(bits), decoded.subarray(BLOCK_BITS)) ? deserialise(bits) : undefined;
}

/** 4.6: the parity is coloured with the BSIC, so that no other cell takes the burst for its own. */
export function encodeAccess(request: number, bsic: number): BitArray {
  const bits = serialise(octets(request), 8);
  return ACCESS_CODE.encode(octets(bits, xor(sixBitParity(bits), fields([bsic, 6]))));
}

/** 4.7, and TS 44.018 9.1.30 for the content. */
export function decodeSynchronisation(coded: SoftBits): { bsic: number; frame: number } | undefined {
  const decoded = SYNCHRONISATION_CODE.decode(coded);
  const sent = decoded.subarray(0, 25);
  if (!same(synchronisationParity(sent), decoded.subarray(25))) return undefined;
  const bits = unpack(deserialise(sent), 32);
  const [t1, t2] = [field(bits, 6, 11), field(bits, 17, 5)];
  const t3 = 10 * (2 * field(bits, 22, 2) + field(bits, 31, 1)) + 1;
  return { bsic: field(bits, 0, 6), frame: 51 * ((t3 - t2 + 52) % 26) + t3 + 51 * 26 * t1 };
}
