import { octets, type Octets, type Reader } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** A dedicated channel, as the network describes it (TS 44.018 10.5.2.5). */
export interface Channel {
  readonly kind: 'TCH/F' | 'TCH/H' | 'SDCCH/4' | 'SDCCH/8';
  readonly subslot: number;
  readonly timeslot: number;
  /** Undefined for a channel that hops, which the virtual radio cannot do. */
  readonly arfcn: number | undefined;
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
  const arfcn = carrier & HOPPING ? undefined : carrier & 0x3ff;
  return { kind, subslot: code - (1 << bit), timeslot: first & 7, arfcn };
}

export function encodeChannel({ kind, subslot, timeslot, arfcn = HOPPING }: Channel): Octets {
  return octets((((1 << KINDS.indexOf(kind)) | subslot) << 3) | timeslot, arfcn >> 8, arfcn & 0xff);
}

export function channelName({ kind, subslot, timeslot, arfcn }: Channel): string {
  return `${kind} (ARFCN ${arfcn ?? 'hopping'}, timeslot ${timeslot}, subslot ${subslot})`;
}
