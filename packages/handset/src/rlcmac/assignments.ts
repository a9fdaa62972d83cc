import { Reader, type Octets } from '../codec/octets.js';
import { BitReader } from '../csn1/bits.js';
import { Malformed } from '../errors.js';
import { HYPERFRAME } from '../radio/frame-clock.js';
import type { Coding } from './data-block.js';

/** Where a PDCH is. One that hops has a bit for each carrier of the cell allocation, the lowest carrier first. */
export interface Frequency {
  readonly tsc: number;
  readonly carrier: number | { readonly hsn: number; readonly maio: number; readonly bitmap: readonly boolean[] };
}

export interface UplinkAssignment {
  readonly type: 'uplink';
  /** These two stay as they were if they are left out. */
  readonly tfi: number | undefined;
  readonly frequency: Frequency | undefined;
  /** By timeslot. */
  readonly usfs: ReadonlyMap<number, number>;
  /** How many blocks one USF grants. */
  readonly granularity: number;
  readonly coding: Coding;
  /** For the blocks that carry a TLLI. */
  readonly tlliCoding: Coding;
}

export interface DownlinkAssignment {
  readonly type: 'downlink';
  readonly tfi: number | undefined;
  readonly frequency: Frequency | undefined;
  readonly timeslots: readonly number[];
}

/** On the CCCH a phone is given one timeslot: for a flow, or for a single block in which it may ask for more. */
export type ImmediateAssignment = { readonly frequency: Frequency; readonly timeslot: number } & (
  | UplinkAssignment
  | (DownlinkAssignment & { readonly tlli: number })
  | { readonly type: 'single-block'; readonly frame: number }
);

const IMMEDIATE_ASSIGNMENT = 0x3f;
const TBF = 0x10;

/** TS 44.018 9.1.18 with 10.5.2.16, in a block that came in `frame`. Undefined for any other message. */
export function decodeImmediateAssignment(block: Octets, frame: number): ImmediateAssignment | undefined {
  const reader = new Reader(block.subarray(2));
  if (reader.octet() !== IMMEDIATE_ASSIGNMENT || !(reader.octet() & TBF)) return undefined;
  const description = new BitReader(reader.take(3));
  // The request reference, and the timing advance: neither radio has a distance.
  reader.take(4);
  const { timeslot, frequency } = readChannel(description, reader.lv());

  const rest = new BitReader(reader.rest());
  if (!rest.high() || !rest.high() || rest.flag()) return undefined;
  if (rest.flag()) {
    const tlli = rest.uint(32);
    const tfi = rest.optional(5);
    // The next bit is RLC_MODE.
    if (tfi === undefined || rest.flag()) return undefined;
    return { type: 'downlink', tlli, tfi, frequency, timeslot, timeslots: [timeslot] };
  }
  if (!rest.flag()) {
    rest.optional(4);
    rest.uint(7);
    return { type: 'single-block', frequency, timeslot, frame: readStartingTime(rest, frame) };
  }
  const [tfi, , usf, granularity] = [rest.uint(5), rest.uint(2), rest.uint(3), rest.flag() ? 4 : 1];
  rest.optional(5);
  const coding = rest.uint(2);
  const usfs = new Map([[timeslot, usf]]);
  return { type: 'uplink', tfi, frequency, timeslot, usfs, granularity, coding, tlliCoding: rest.flag() ? coding : 0 };
}

/** 10.5.2.25a and 10.5.2.21 */
function readChannel(bits: BitReader, allocation: Octets): { timeslot: number; frequency: Frequency } {
  const [, timeslot, tsc] = [bits.uint(5), bits.uint(3), bits.uint(3)];
  if (bits.flag()) {
    const [maio, hsn] = [bits.uint(6), bits.uint(6)];
    const bitmap = new BitReader(allocation).flags(8 * allocation.length).reverse();
    return { timeslot, frequency: { tsc, carrier: { hsn, maio, bitmap } } };
  }
  if (bits.flag()) throw new Malformed('frequencies in indirect encoding are not supported');
  bits.flag();
  return { timeslot, frequency: { tsc, carrier: bits.uint(10) } };
}

/** 10.5.2.38: a frame number modulo 42432, of which a quarter lie in the past. */
function readStartingTime(bits: BitReader, now: number): number {
  const [t1, t3, t2] = [bits.uint(5), bits.uint(6), bits.uint(5)];
  const reduced = 1326 * t1 + 51 * ((t3 - t2 + 52) % 26) + t3;
  const wait = (reduced - (now % 42432) + 42432) % 42432;
  return (now + (wait > 31623 ? wait - 42432 : wait) + HYPERFRAME) % HYPERFRAME;
}
