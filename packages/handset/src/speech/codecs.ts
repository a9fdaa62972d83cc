import { pack, unpack, type BitArray } from '../codec/bit-array.js';
import { octets, type Octets } from '../codec/octets.js';

export type Codec = 'FR' | 'HR' | 'EFR' | 'AMR';

/** What a traffic channel carries. */
export interface SpeechMode {
  readonly codec: Codec;
  /** For AMR, the modes that may be used, in ascending order: 0 is 4.75 kbit/s, and 7 is 12.2. */
  readonly activeSet: readonly number[];
  /** The index in that set of the mode to begin with. */
  readonly initial: number;
}

export const FRAME_MILLISECONDS = 20;
export const FRAME_BITS = { FR: 260, HR: 112, EFR: 244 } as const;
/** TS 26.101 table 2 */
export const AMR_FRAME_BITS: readonly number[] = [95, 103, 118, 134, 148, 159, 204, 244];

/** RFC 3551 4.5.8 and 4.5.9 */
const SIGNATURES = { FR: 0xd0, EFR: 0xc0 } as const;
const AMR_GOOD = 0x04;

/** The RTP payload for a frame. HR is as in RFC 5993, and AMR octet-aligned as in RFC 4867 4.4. */
export function toPayload(codec: Codec, frame: BitArray): Octets {
  if (codec === 'HR') return pack(frame, 8);
  if (codec === 'AMR') {
    const mode = AMR_FRAME_BITS.indexOf(frame.length);
    return octets(mode << 4, (mode << 3) | AMR_GOOD, pack(frame));
  }
  const payload = pack(frame, 4);
  payload[0] = (payload[0] ?? 0) | SIGNATURES[codec];
  return payload;
}

/** Undefined unless the payload holds a good frame of speech. */
export function fromPayload(codec: Codec, payload: Octets): BitArray | undefined {
  const [first = 0, second = 0] = payload;
  const read = (good: boolean, skip: number, count: number | undefined): BitArray | undefined =>
    good && count && 8 * payload.length >= skip + count ? unpack(payload, count, skip) : undefined;
  if (codec === 'AMR') return read(Boolean(second & AMR_GOOD), 16, AMR_FRAME_BITS[(second >> 3) & 0xf]);
  if (codec === 'HR') return read(first >> 4 === 0, 8, FRAME_BITS.HR);
  return read((first & 0xf0) === SIGNATURES[codec], 4, FRAME_BITS[codec]);
}
