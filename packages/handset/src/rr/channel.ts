import { octets, type Octets, type Reader } from '../codec/octets.js';
import { Malformed } from '../errors.js';
import type { ChannelKind } from '../radio/dedicated-link.js';
import type { Tuning } from '../radio/link.js';

/** A dedicated channel, as the network describes it (TS 44.018 10.5.2.5). */
export interface Channel {
  readonly kind: ChannelKind;
  readonly subslot: number;
  readonly timeslot: number;
  readonly tsc: number;
  /** Undefined for a channel that hops. */
  readonly arfcn: number | undefined;
  readonly hopping?: { readonly maio: number; readonly hsn: number };
}

/** The code of a kind is a single bit, and the bits below it hold the subslot. */
const KINDS = ['TCH/F', 'TCH/H', 'SDCCH/4', 'SDCCH/8'] as const;
const HOPPING = 0x1000;

export function readChannel(reader: Reader): Channel {
  const first = reader.octet();
  const carrier = reader.uint(2);
  const code = first >> 3;
  const bit = 31 - Math.clz32(code);
  const kind = KINDS[bit];
  if (!kind) throw new Malformed(`channel type ${code} is not supported`);
  const slot = { kind, subslot: code - (1 << bit), timeslot: first & 7, tsc: carrier >> 13 };
  if (!(carrier & HOPPING)) return { ...slot, arfcn: carrier & 0x3ff };
  return { ...slot, arfcn: undefined, hopping: { maio: (carrier >> 6) & 0x3f, hsn: carrier & 0x3f } };
}

export function encodeChannel({ kind, subslot, timeslot, tsc, arfcn = 0, hopping }: Channel): Octets {
  const carrier = (tsc << 13) | (hopping ? HOPPING | (hopping.maio << 6) | hopping.hsn : arfcn);
  return octets((((1 << KINDS.indexOf(kind)) | subslot) << 3) | timeslot, carrier >> 8, carrier & 0xff);
}

/** Undefined for a channel that hops, if there is no frequency to hop over. */
export function tuningOf({ arfcn, hopping, ...slot }: Channel, arfcns: readonly number[]): Tuning | undefined {
  const carrier = hopping && arfcns.length > 0 ? { ...hopping, arfcns } : arfcn;
  return carrier === undefined ? undefined : { ...slot, carrier };
}

export function channelName({ kind, subslot, timeslot, carrier }: Tuning): string {
  const where = typeof carrier === 'number' ? `ARFCN ${carrier}` : `hopping over ${carrier.arfcns.join(' ')}`;
  return `${kind} (${where}, timeslot ${timeslot}, subslot ${subslot})`;
}
