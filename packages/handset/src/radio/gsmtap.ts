import { octets, Reader, uint, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** The logical channels that the phone uses, by their GSMTAP sub-type. */
export const ChannelType = {
  BCCH: 1,
  CCCH: 2,
  RACH: 3,
  AGCH: 4,
  PCH: 5,
  'SDCCH/4': 7,
  'SDCCH/8': 8,
  'TCH/F': 9,
  'TCH/H': 10,
  PDCH: 13,
} as const;

/** The sub-types of speech on a full-rate and on a half-rate channel. */
export const SPEECH_TYPES = { full: 0x10, half: 0x11 } as const;
/** The octet before a speech frame. */
export const VOICE_CODECS = { FR: 0, EFR: 1, HR: 2, AMR: 3 } as const;

/** Added to a dedicated channel's type, it names the slow associated control channel. */
export const SACCH = 0x80;

export interface LogicalChannel {
  readonly arfcn: number;
  readonly timeslot: number;
  readonly type: number;
  readonly subslot: number;
}

/** What layer 1 carries in one go: a block of 23 octets, or the octet of an access burst. */
export interface Block extends LogicalChannel {
  readonly uplink: boolean;
  readonly frame: number;
  readonly data: Octets;
}

const VERSION = 2;
const HEADER_WORDS = 4;
const UM = 1;
const UPLINK = 0x4000;
/** osmo-bts-virtual takes the level for the link's quality, and ignores access bursts below a threshold. */
const LEVEL = 63;

export function encodeGsmtap({ arfcn, timeslot, type, subslot, uplink, frame, data }: Block): Octets {
  const carrier = uint(arfcn | (uplink ? UPLINK : 0), 2);
  return octets(VERSION, HEADER_WORDS, UM, timeslot, carrier, LEVEL, LEVEL, uint(frame, 4), type, 0, subslot, 0, data);
}

export function decodeGsmtap(datagram: Octets): Block {
  const reader = new Reader(datagram);
  const [version, words, payload, timeslot] = [reader.octet(), reader.octet(), reader.octet(), reader.octet()];
  if (version !== VERSION || words < HEADER_WORDS || payload !== UM)
    throw new Malformed('it is not GSMTAP version 2 for the Um interface');
  const carrier = reader.uint(2);
  reader.take(2);
  const frame = reader.uint(4);
  const [type, , subslot] = [reader.octet(), reader.octet(), reader.octet()];
  reader.take(1 + 4 * (words - HEADER_WORDS));
  const uplink = Boolean(carrier & UPLINK);
  return { arfcn: carrier & (UPLINK - 1), timeslot, type, subslot, uplink, frame, data: reader.rest() };
}
