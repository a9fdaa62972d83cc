import { bitsOf, type BitArray } from '../codec/bit-array.js';
import { octets, same, type Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { closest, deserialise, harden, range, serialise, type SoftBits } from './bits.js';
import { decodeControl, encodeControl } from './control.js';
import { ConvolutionalCode, G0, G1 } from './convolution.js';
import { deinterleave, HL, interleave, PAYLOAD, RECTANGULAR } from './interleaving.js';
import { packetParity } from './parity.js';

interface Scheme {
  /** In octets. */
  readonly size: number;
  /** The stealing flags of the four bursts, which name the scheme. */
  readonly flags: BitArray;
  encode(block: Octets): BitArray;
  decode(coded: SoftBits): Octets | undefined;
}

const USF_BITS = 3;
/** TS 45.003 5.1.2.2 and 5.1.4.2, by the USF's value. */
const SHORT_USF = '000000 100101 010110 110011 001011 101110 011101 111000'.split(' ').map(bitsOf);
const LONG_USF = [0x000, 0xd0b, 0x376, 0xe7d, 0x0dd, 0xdd6, 0x3ab, 0xea0].map((word) =>
  bitsOf(word.toString(2).padStart(12, '0')),
);

/** CS-2 to CS-4: the USF has a code of its own, and what follows is punctured, or for CS-4 not coded at all. */
function scheme(length: number, flags: string, punctured?: readonly number[]): Scheme {
  const [usfCode, usfLength] = punctured ? [SHORT_USF, 6] : [LONG_USF, 12];
  const end = usfLength + length - USF_BITS;
  const code = punctured && new ConvolutionalCode(end + 16, [G0, G1], { punctured });
  return {
    size: Math.ceil(length / 8),
    flags: bitsOf(flags),
    encode(block) {
      const bits = serialise(block, length);
      const whole = octets(usfCode[(block[0] ?? 0) & 7] ?? [], bits.subarray(USF_BITS), packetParity(bits));
      return code?.encode(whole) ?? whole;
    },
    decode(coded) {
      const whole = code?.decode(coded) ?? harden(coded);
      const usf = code ? whole.subarray(0, USF_BITS) : serialise(octets(closest(usfCode, coded)), USF_BITS);
      const bits = octets(usf, whole.subarray(usfLength, end));
      return same(packetParity(bits), whole.subarray(end)) ? deserialise(bits) : undefined;
    },
  };
}

const SCHEMES: readonly Scheme[] = [
  { size: 23, flags: bitsOf('11111111'), encode: encodeControl, decode: decodeControl },
  scheme(
    271,
    '11001000',
    range(147).flatMap((j) => (j < 3 || j % 12 === 9 ? [] : 3 + 4 * j)),
  ),
  scheme(
    315,
    '00100001',
    range(112).flatMap((j) => (j < 2 ? [] : [3 + 6 * j, 5 + 6 * j])),
  ),
  scheme(431, '00010110'),
];
const FLAGS = SCHEMES.map(({ flags }) => flags);
const FLAG_PLACES = range(8).map((flag) => (flag >> 1) * PAYLOAD + HL + (flag & 1));

/** The payloads of four bursts, in the scheme that the block's length selects. CS-1 is also that of signalling. */
export function encodeRadioBlock(block: Octets): BitArray {
  const chosen = SCHEMES.find(({ size }) => size === block.length);
  if (!chosen) throw new HandsetError('invalid', `no coding scheme has blocks of ${block.length} octets`);
  const bursts = new Uint8Array(4 * PAYLOAD);
  interleave(chosen.encode(block), RECTANGULAR, bursts);
  interleave(chosen.flags, FLAG_PLACES, bursts);
  return bursts;
}

export function decodePacketBlock(bursts: SoftBits): Octets | undefined {
  return SCHEMES[closest(FLAGS, deinterleave(bursts, FLAG_PLACES))]?.decode(deinterleave(bursts, RECTANGULAR));
}

export function decodeSignallingBlock(bursts: SoftBits): Octets | undefined {
  return decodeControl(deinterleave(bursts, RECTANGULAR));
}
