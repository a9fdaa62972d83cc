import { field, unpack } from '../codec/bit-array.js';
import { readLocationArea, type LocationArea } from '../codec/identity.js';
import type { Octets, Reader } from '../codec/octets.js';

/** What system information type 3 tells of a cell (TS 44.018 9.1.35). It is all that the phone needs to use one. */
export interface CellInfo {
  readonly cellId: number;
  readonly area: LocationArea;
  /** The MSC is of release 99 or later. */
  readonly modernMsc: boolean;
  /** Phones report when they are switched on and off. */
  readonly attachDetach: boolean;
  /** The CCCH shares its timeslot with SDCCHs. */
  readonly combined: boolean;
  /** T3212; 0 for no periodic updates. */
  readonly updateSeconds: number;
  /** In SACCH blocks. */
  readonly radioLinkTimeout: number;
  /** NECI: the cell knows the establishment causes that came with half-rate channels. */
  readonly newCauses: boolean;
  readonly maxRetransmissions: number;
  /** Tx-integer: over how many RACH slots requests are spread. */
  readonly spread: number;
  readonly barred: boolean;
  /** A bit per access class. Class 10 is emergency calls. */
  readonly barredClasses: number;
  /** The least RXLEV at which a phone may camp on it. */
  readonly minimumLevel: number;
  /** By how many decibels a cell of another location area has to be better. */
  readonly hysteresis: number;
  /** Decibels by which the cell counts as better than it is heard. */
  readonly reselectOffset: number;
}

// 10.5.2.29
const RETRANSMISSIONS = [1, 2, 4, 7];
const SPREADS = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 20, 25, 32, 50];

/** 10.5.2.34. The longest penalty time turns the offset into a handicap. */
function reselectOffsetOf(restOctets: Octets): number {
  const bits = unpack(restOctets, 16);
  return bits[0] ? field(bits, 2, 6) * (field(bits, 11, 5) === 31 ? -2 : 2) : 0;
}

export function readCellInfo(reader: Reader, restOctets: Octets): CellInfo {
  const cellId = reader.uint(2);
  const area = readLocationArea(reader);
  const [control, , decihours] = [reader.octet(), reader.octet(), reader.octet()];
  const [options, selection, access] = [reader.octet(), reader.uint(2), reader.octet()];
  return {
    cellId,
    area,
    modernMsc: Boolean(control & 0x80),
    attachDetach: Boolean(control & 0x40),
    combined: (control & 7) === 1,
    updateSeconds: decihours * 360,
    radioLinkTimeout: ((options & 0xf) + 1) * 4,
    newCauses: Boolean(selection & 0x40),
    maxRetransmissions: RETRANSMISSIONS[access >> 6] ?? 1,
    spread: SPREADS[(access >> 2) & 0xf] ?? 3,
    barred: Boolean(access & 2),
    barredClasses: reader.uint(2),
    minimumLevel: selection & 0x3f,
    hysteresis: 2 * (selection >> 13),
    reselectOffset: reselectOffsetOf(restOctets),
  };
}
