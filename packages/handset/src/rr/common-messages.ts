import { decodeIdentity, type Identity } from '../codec/identity.js';
import { decodeMessage, Protocol } from '../codec/message.js';
import { Reader, type Octets } from '../codec/octets.js';
import { readChannel, type Channel } from './channel.js';
import { decodeFrequencyList } from './frequency-list.js';
import { readPacketInfo, type PacketInfo } from './packet-information.js';
import { readCellInfo, type CellInfo } from './system-information.js';

export interface Page {
  readonly type: 'page';
  readonly identity: Identity;
  /** TS 44.018 10.5.2.8: any channel, SDCCH, TCH/F, or either TCH. */
  readonly needed: number;
}

/** The answer to the channel request that `reference` names. */
export type Grant =
  | {
      readonly type: 'assignment';
      readonly reference: number;
      readonly channel: Channel;
      readonly mobileAllocation: Octets;
    }
  | { readonly type: 'packet'; readonly reference: number }
  | { readonly type: 'refusal'; readonly reference: number; readonly waitSeconds: number };

export type Announcement =
  | { readonly type: 'cell'; readonly info: CellInfo }
  | { readonly type: 'gprs'; readonly info: PacketInfo | undefined }
  | { readonly type: 'allocation'; readonly arfcns: readonly number[] }
  | Page
  | Grant;

const Type = {
  SYSTEM_INFORMATION_13: 0x00,
  SYSTEM_INFORMATION_1: 0x19,
  SYSTEM_INFORMATION_3: 0x1b,
  PAGING_REQUEST_1: 0x21,
  PAGING_REQUEST_2: 0x22,
  PAGING_REQUEST_3: 0x24,
  IMMEDIATE_ASSIGNMENT_EXTENDED: 0x39,
  IMMEDIATE_ASSIGNMENT_REJECT: 0x3a,
  IMMEDIATE_ASSIGNMENT: 0x3f,
} as const;

const MOBILE_IDENTITY = 0x17;
const PACKET_ASSIGNMENT = 0x10;
const DOWNLINK_ASSIGNMENT = 0x20;

/** TS 44.018 10.5.2.30: how the network quotes an access burst and the frame that it came in. */
export function requestReference(request: number, frame: number): number {
  return (request << 16) | ((Math.floor(frame / 1326) % 32) << 11) | ((frame % 51) << 5) | (frame % 26);
}

/** What a block of the BCCH or the CCCH says that concerns RR. */
export function decodeCommonBlock(block: Octets): Announcement[] {
  // 9.1.43a: the pseudo length of SI 13 leaves out even its header.
  if (block[1] === Protocol.RR && block[2] === Type.SYSTEM_INFORMATION_13)
    return [{ type: 'gprs', info: readPacketInfo(block.subarray(3)) }];
  const outer = new Reader(block);
  // 10.5.2.19: the pseudo length leaves out the rest octets. It is 0 in a fill frame.
  const data = outer.take(outer.octet() >> 2);
  if (data.length === 0) return [];
  const { protocol, transaction, type, body } = decodeMessage(data);
  if (protocol !== Protocol.RR || transaction !== 0) return [];

  const reader = new Reader(body);
  switch (type) {
    case Type.SYSTEM_INFORMATION_1:
      return [{ type: 'allocation', arfcns: decodeFrequencyList(reader.take(16)) }];
    case Type.SYSTEM_INFORMATION_3:
      return [{ type: 'cell', info: readCellInfo(reader, outer.rest()) }];
    case Type.PAGING_REQUEST_1:
      return readPages(reader, () => decodeIdentity(reader.lv()), 1);
    case Type.PAGING_REQUEST_2:
    case Type.PAGING_REQUEST_3:
      return readPages(reader, () => ({ type: 'tmsi', value: reader.uint(4) }), type === Type.PAGING_REQUEST_2 ? 2 : 4);
    case Type.IMMEDIATE_ASSIGNMENT: {
      const mode = reader.octet();
      if (!(mode & PACKET_ASSIGNMENT)) return readAssignments(reader, 1);
      reader.take(3);
      return mode & DOWNLINK_ASSIGNMENT ? [] : [{ type: 'packet', reference: reader.uint(3) }];
    }
    case Type.IMMEDIATE_ASSIGNMENT_EXTENDED:
      reader.octet();
      return readAssignments(reader, 2);
    case Type.IMMEDIATE_ASSIGNMENT_REJECT:
      reader.octet();
      return Array.from({ length: 4 }, () => ({
        type: 'refusal',
        reference: reader.uint(3),
        waitSeconds: reader.octet(),
      }));
    default:
      return [];
  }
}

function readPages(reader: Reader, readIdentity: () => Identity, count: number): Page[] {
  const needs = reader.octet() >> 4;
  const identities = Array.from({ length: count }, readIdentity);
  if (reader.remaining > 0 && reader.octet() === MOBILE_IDENTITY) identities.push(decodeIdentity(reader.lv()));
  return identities
    .map((identity, index): Page => ({ type: 'page', identity, needed: (needs >> (2 * index)) & 3 }))
    .filter(({ identity }) => identity.type !== 'none');
}

function readAssignments(reader: Reader, count: number): Grant[] {
  const assignments = Array.from({ length: count }, () => {
    const assignment = { type: 'assignment', channel: readChannel(reader), reference: reader.uint(3) } as const;
    // The timing advance: neither radio has distance.
    reader.octet();
    return assignment;
  });
  const mobileAllocation = reader.lv();
  return assignments.map((assignment) => ({ ...assignment, mobileAllocation }));
}
