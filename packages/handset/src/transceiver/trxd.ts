import type { BitArray } from '../codec/bit-array.js';
import { Reader, type Octets } from '../codec/octets.js';
import type { SoftBits } from '../coding/bits.js';
import { Malformed } from '../errors.js';
import { HYPERFRAME } from '../radio/frame-clock.js';

export const NEWEST_VERSION = 2;
export const TIMESLOTS = 8;
/** Of a GMSK burst. */
export const BURST_BITS = 148;
/** The level of an empty timeslot in dBm, which the station reports as interference. */
export const NOISE_LEVEL = -114;

export interface DownlinkBurst {
  readonly bits: BitArray;
  /** Decibels below the carrier's power. */
  readonly attenuation: number;
}

export interface UplinkBurst {
  readonly bits: SoftBits;
  /** In dBm, at the station. */
  readonly level: number;
  /** Decibels above noise and interference. */
  readonly quality: number;
  readonly tsc: number;
}

/** The bursts of one frame on one carrier, by timeslot. */
export type Slots<Burst> = (Burst | undefined)[];

const BATCH = 0x80;
const NOTHING = 0x80;

/** What a station has sent in one datagram. Bursts in other modulations than GMSK are left out. */
export function decodeDownlink(datagram: Octets): { frame: number; bursts: Slots<DownlinkBurst> } {
  const version = (datagram[0] ?? 0) >> 4;
  if (version > NEWEST_VERSION) throw new Malformed(`TRXD has no version ${version}`);
  const reader = new Reader(datagram);
  const bursts: Slots<DownlinkBurst> = [];
  let frame: number | undefined;
  for (let more = true; more;) {
    const timeslot = reader.octet() & 7;
    let burst: DownlinkBurst;
    if (version < 2) {
      frame = reader.uint(4);
      burst = { attenuation: reader.octet(), bits: reader.rest() };
      more = false;
    } else {
      more = Boolean(reader.octet() & BATCH);
      const [modulation, attenuation] = [reader.octet() >> 5, reader.octet()];
      reader.uint(4);
      frame ??= reader.uint(4);
      // GMSK has one bit in a symbol, 8-PSK three, and AQPSK two.
      burst = { attenuation, bits: reader.take(BURST_BITS * (modulation === 0 ? 1 : modulation === 1 ? 3 : 2)) };
    }
    if (burst.bits.length === BURST_BITS) bursts[timeslot] = burst;
  }
  if (frame === undefined || frame >= HYPERFRAME) throw new Malformed(`there is no frame ${frame}`);
  return { frame, bursts };
}

/**
 * The datagrams for one frame of one carrier. From version 1 on they tell of empty timeslots too, by which the station
 * notices lost blocks and the PCU keeps time.
 */
export function encodeUplink(version: number, carrier: number, frame: number, bursts: Slots<UplinkBurst>): Octets[] {
  const data = Buffer.allocUnsafe(TIMESLOTS * 12 + bursts.filter(Boolean).length * BURST_BITS);
  const datagrams: Octets[] = [];
  let at = 0;
  for (let timeslot = 0, start = 0; timeslot < TIMESLOTS; timeslot++) {
    const burst = bursts[timeslot];
    if (!burst && version === 0) continue;
    const weakness = Math.min(127, Math.max(0, -Math.round(burst?.level ?? NOISE_LEVEL)));
    const [kind, centibels] = burst ? [burst.tsc, Math.round(10 * burst.quality)] : [NOTHING, 0];
    const last = version < 2 || timeslot === TIMESLOTS - 1;
    data[at] = (at === start ? version << 4 : 0) | timeslot;
    // The two noughts after the level are the time of arrival: this radio has no distance.
    if (version < 2) {
      at = data.writeUInt32BE(frame, at + 1);
      at = data.writeUIntBE(weakness << 16, at, 3);
      if (version === 1) at = data.writeInt16BE(centibels, data.writeUInt8(kind, at));
    } else {
      data[at + 1] = (last ? 0 : BATCH) | carrier;
      data[at + 2] = kind;
      at = data.writeInt16BE(centibels, data.writeUIntBE(weakness << 16, at + 3, 3));
      if (timeslot === 0) at = data.writeUInt32BE(frame, at);
    }
    if (burst) for (let bit = 0; bit < BURST_BITS; bit++) data[at++] = 127 - 127 * (burst.bits[bit] ?? 0);
    if (last) datagrams.push(data.subarray(start, (start = at)));
  }
  return datagrams;
}
