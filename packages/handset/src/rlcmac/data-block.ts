import { octets, Reader, uint, type Octets } from '../codec/octets.js';
import { PADDING } from '../csn1/bits.js';
import { Malformed } from '../errors.js';

/** CS-1 to CS-4, as CHANNEL_CODING_COMMAND counts them: from 0. */
export type Coding = number;

/** TS 44.060 table 10.2.1: what follows the three octets of the headers. */
const DATA_SIZES = [20, 30, 36, 50];
/** With the spare bits, which take a further octet. */
const BLOCK_SIZES = [23, 34, 40, 54];

/** 9.1.2: sequence numbers count to 128, and 64 of them may be outstanding. */
export const MODULUS = 128;
export const WINDOW = 64;

export const dataSize = (coding: Coding): number => DATA_SIZES[coding] ?? 0;

/** How far `number` is past `base`. */
export const ahead = (number: number, base: number): number => (number - base + MODULUS) % MODULUS;

/** 12.3. `received[n]` tells of the block `start - 64 + n`. */
export interface Acknowledgement {
  readonly final: boolean;
  readonly start: number;
  readonly received: readonly boolean[];
}

/** A part of an LLC frame. */
export interface Piece {
  readonly data: Octets;
  readonly last: boolean;
}

export interface DownlinkData {
  readonly coding: Coding;
  readonly sequence: number;
  readonly final: boolean;
  readonly pieces: readonly Piece[];
}

/** 10.2.1 */
export function decodeDownlinkData(block: Octets): DownlinkData {
  const coding = BLOCK_SIZES.findIndex((size, each) => block.length === size || block.length === 3 + dataSize(each));
  if (coding < 0) throw new Malformed(`no coding scheme of GPRS has blocks of ${block.length} octets`);
  const reader = new Reader(block.subarray(1, 3 + dataSize(coding)));
  const [first, second] = [reader.octet(), reader.octet()];
  const final = Boolean(first & 1);

  // 10.4.13, 10.4.14: each length ends a frame. A length of 0 stands for a frame that goes on in the next block.
  const lengths: number[] = [];
  let more = true;
  for (let octet = second; !(octet & 1);) {
    octet = reader.octet();
    more = Boolean(octet & 2) || octet >> 2 === 0;
    if (octet >> 2 > 0) lengths.push(octet >> 2);
  }
  const pieces = lengths.map((length): Piece => ({ data: reader.take(length), last: true }));
  if (more) pieces.push({ data: reader.rest(), last: final });
  return { coding, sequence: second >> 1, final, pieces };
}

export interface UplinkData {
  readonly coding: Coding;
  readonly sequence: number;
  /** 9.3.1: about how many blocks follow on each timeslot. It is 0 in the last. */
  readonly countdown: number;
  /** While the network has yet to confirm whose flow this is. */
  readonly tlli: number | undefined;
  /** The length indicators, without their extension bits. */
  readonly delimiters: readonly { readonly length: number; readonly more: boolean }[];
  readonly data: readonly Octets[];
}

/** 10.2.2 */
export function encodeUplinkData(block: UplinkData, tfi: number, stalled: boolean): Octets {
  const { coding, sequence, countdown, tlli, delimiters, data } = block;
  const content = octets(
    (countdown << 2) | (stalled ? 2 : 0),
    (tfi << 1) | Number(tlli !== undefined),
    (sequence << 1) | Number(delimiters.length === 0),
    delimiters.map(({ length, more }, at) => (length << 2) | (more ? 2 : 0) | Number(at === delimiters.length - 1)),
    tlli === undefined ? [] : uint(tlli, 4),
    ...data,
  );
  const encoded = new Uint8Array(BLOCK_SIZES[coding] ?? 0).fill(PADDING, 0, 3 + dataSize(coding));
  encoded.set(content);
  return encoded;
}
