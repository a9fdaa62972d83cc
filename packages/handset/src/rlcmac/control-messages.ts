import { decodeIdentity, type Identity } from '../codec/identity.js';
import type { Octets } from '../codec/octets.js';
import { BitReader } from '../csn1/bits.js';
import { Malformed } from '../errors.js';
import type { DownlinkAssignment, Frequency, UplinkAssignment } from './assignments.js';
import { WINDOW, type Acknowledgement, type Coding } from './data-block.js';

/** Whom a message is for: a phone, or the owner of a flow. `other` is a way that only the PCCCH needs. */
export interface Address {
  readonly by: 'tlli' | 'uplink' | 'downlink' | 'other';
  readonly value: number;
}

export interface UplinkAck extends Acknowledgement {
  readonly type: 'ack';
  readonly coding: Coding;
  /** Whose blocks the network has taken for this flow's. */
  readonly tlli: number | undefined;
  /** TBF_EST: the phone may ask for its next flow in place of confirming the end of this one. */
  readonly mayRenew: boolean;
}

export interface PacketPage {
  readonly identity: Identity;
  /** The channel needed, if the page is for a circuit. */
  readonly needed: number | undefined;
}

export type Addressed = { readonly to: Address } & (
  | UplinkAck
  | UplinkAssignment
  | (DownlinkAssignment & { readonly afterRelease: boolean })
  | { readonly type: 'release'; readonly uplink: boolean; readonly downlink: boolean }
  | { readonly type: 'reject'; readonly waitSeconds: number }
  | { readonly type: 'poll' }
);

export type ControlMessage = Addressed | ({ readonly type: 'page' } & PacketPage);

const TIMESLOTS = [0, 1, 2, 3, 4, 5, 6, 7];

/** By message type (TS 44.060 11.2.0.1). */
const READERS: Readonly<Partial<Record<number, (bits: BitReader) => ControlMessage[]>>> = {
  0x02: readDownlinkAssignment,
  0x04: (bits) => [{ type: 'poll', to: readAddress(bits) }],
  0x08: readRelease,
  0x09: readUplinkAck,
  0x0a: readUplinkAssignment,
  0x21: readRejects,
  0x22: readPages,
};

/** What the contents of a downlink control block say to a phone without EGPRS. */
export function decodeControl(content: Octets): ControlMessage[] {
  // The page mode takes the rest of the first octet.
  return READERS[(content[0] ?? 0) >> 2]?.(new BitReader(content.subarray(1))) ?? [];
}

/** 12.10 */
function readFlow(bits: BitReader): Address {
  return { by: bits.flag() ? 'downlink' : 'uplink', value: bits.uint(5) };
}

function readAddress(bits: BitReader): Address {
  if (!bits.flag()) return readFlow(bits);
  if (!bits.flag()) return { by: 'tlli', value: bits.uint(32) };
  return { by: 'other', value: bits.uint(bits.flag() ? 27 : 16) };
}

/** 12.12 */
function skipTimingAdvance(bits: BitReader): void {
  bits.optional(6);
  bits.optional(7);
}

/** 12.8 and 12.10a */
function readFrequency(bits: BitReader): Frequency {
  const [tsc, encoding] = [bits.uint(3), bits.uint(2)];
  if (encoding === 0) return { tsc, carrier: bits.uint(10) };
  const [maio, hsn] = [bits.uint(6), bits.uint(6)];
  if (encoding !== 2 || bits.flag() || bits.flag())
    throw new Malformed('hopping is supported only with a bitmap over the cell allocation');
  return { tsc, carrier: { hsn, maio, bitmap: bits.flags(bits.uint(6) + 1).reverse() } };
}

/** 11.2.7 */
function readDownlinkAssignment(bits: BitReader): ControlMessage[] {
  bits.optional(16);
  const to = readAddress(bits);
  const [escaped, , unacknowledged, afterRelease] = [bits.flag(), bits.uint(2), bits.flag(), bits.flag()];
  if (escaped || unacknowledged) return [];
  const timeslots = TIMESLOTS.filter(() => bits.flag());
  skipTimingAdvance(bits);
  bits.optional(6);
  const frequency = bits.optional(() => readFrequency(bits));
  return [{ type: 'downlink', to, afterRelease, timeslots, frequency, tfi: bits.optional(5) }];
}

/** 11.2.29, with dynamic allocation. */
function readUplinkAssignment(bits: BitReader): ControlMessage[] {
  bits.optional(16);
  const to = readAddress(bits);
  if (bits.flag()) return [];
  const coding = bits.uint(2);
  const tlliCoding = bits.flag() ? coding : 0;
  skipTimingAdvance(bits);
  const frequency = bits.optional(() => readFrequency(bits));
  if (bits.uint(2) !== 1 || bits.flag()) return [];
  bits.optional(5);
  const granularity = bits.flag() ? 4 : 1;
  const tfi = bits.optional(5);
  bits.optional(8);
  // No USF comes before the starting time.
  bits.optional(() => bits.uint(bits.flag() ? 13 : 16));
  const withPower = bits.optional(4) !== undefined;
  const usfs = new Map<number, number>();
  for (const timeslot of TIMESLOTS) {
    if (!bits.flag()) continue;
    usfs.set(timeslot, bits.uint(3));
    if (withPower) bits.uint(5);
  }
  return [{ type: 'uplink', to, tfi, frequency, usfs, granularity, coding, tlliCoding }];
}

/** 11.2.28 */
function readUplinkAck(bits: BitReader): ControlMessage[] {
  const [reserved, tfi, egprs] = [bits.uint(2), bits.uint(5), bits.flag()];
  if (reserved !== 0 || egprs) return [];
  const [coding, final, start, received] = [bits.uint(2), bits.flag(), bits.uint(7), bits.flags(WINDOW)];
  const tlli = bits.optional(32);
  bits.optional(() => skipTimingAdvance(bits));
  bits.optional(() => [bits.uint(4), TIMESLOTS.map(() => bits.optional(5))]);
  bits.optional(() => bits.flags(bits.uint(6) + 1));
  const hasRelease99 = !bits.flag() && bits.flag();
  if (hasRelease99) bits.optional(2);
  const mayRenew = hasRelease99 && bits.flag();
  return [{ type: 'ack', to: { by: 'uplink', value: tfi }, coding, final, start, received, tlli, mayRenew }];
}

/** 11.2.26 */
function readRelease(bits: BitReader): ControlMessage[] {
  return bits.flag() ? [] : [{ type: 'release', to: readFlow(bits), uplink: bits.flag(), downlink: bits.flag() }];
}

/** 11.2.1 */
function readRejects(bits: BitReader): ControlMessage[] {
  const readRefused = (): Address => {
    if (!bits.flag()) return { by: 'tlli', value: bits.uint(32) };
    return bits.flag() ? readFlow(bits) : { by: 'other', value: bits.uint(27) };
  };
  const read = (): ControlMessage => ({
    type: 'reject',
    to: readRefused(),
    waitSeconds: bits.optional(() => bits.uint(8) * (bits.flag() ? 0.02 : 1)) ?? 0,
  });
  return [read(), ...bits.repeated(read)];
}

/** 11.2.10 */
function readPages(bits: BitReader): ControlMessage[] {
  bits.optional(16);
  bits.optional(2);
  return bits.repeated((): ControlMessage => {
    const forCircuit = bits.flag();
    const identity: Identity = bits.flag()
      ? decodeIdentity(bits.octets(bits.uint(4)))
      : { type: 'tmsi', value: bits.uint(32) };
    const needed = forCircuit ? bits.uint(2) : undefined;
    if (forCircuit) bits.optional(3);
    return { type: 'page', identity, needed };
  });
}
