import { encodeIdentity, type Identity } from '../codec/identity.js';
import { messagesOf, Protocol, type Message } from '../codec/message.js';
import { lv, octets, Reader, tlv, type Octets } from '../codec/octets.js';
import type { ChannelMode } from './channel-mode.js';
import { readChannel, type Channel } from './channel.js';
import { decodeFrequencyList } from './frequency-list.js';

const Type = {
  CHANNEL_RELEASE: 0x0d,
  CHANNEL_MODE_MODIFY: 0x10,
  STATUS: 0x12,
  CLASSMARK_ENQUIRY: 0x13,
  MEASUREMENT_REPORT: 0x15,
  CLASSMARK_CHANGE: 0x16,
  CHANNEL_MODE_MODIFY_ACKNOWLEDGE: 0x17,
  PAGING_RESPONSE: 0x27,
  HANDOVER_FAILURE: 0x28,
  ASSIGNMENT_COMPLETE: 0x29,
  HANDOVER_COMMAND: 0x2b,
  HANDOVER_COMPLETE: 0x2c,
  ASSIGNMENT_COMMAND: 0x2e,
  ASSIGNMENT_FAILURE: 0x2f,
  CIPHERING_MODE_COMPLETE: 0x32,
  CIPHERING_MODE_COMMAND: 0x35,
} as const;

/** TS 44.018 10.5.2.31 */
export const RrCause = {
  NORMAL: 0,
  ABNORMAL: 1,
  TIMER_EXPIRED: 3,
  MODE_UNACCEPTABLE: 9,
  FREQUENCY_NOT_IMPLEMENTED: 10,
  UNKNOWN_MESSAGE: 97,
  PROTOCOL_ERROR: 111,
} as const;

export const RR_CAUSES = {
  0: 'normal event',
  1: 'abnormal release',
  2: 'channel unacceptable',
  3: 'timer expired',
  4: 'no activity on the radio path',
  5: 'pre-emptive release',
  65: 'call already cleared',
  111: 'protocol error',
};

/** It comes unacknowledged, in answer to a handover's access burst. */
export const PHYSICAL_INFORMATION = 0x2d;

/** What an ASSIGNMENT COMMAND and a HANDOVER COMMAND have in common. */
export interface Move {
  readonly channel: Channel;
  /** For a handover: the new cell, and what the access bursts are to hold. */
  readonly target?: { readonly arfcn: number; readonly bsic: number; readonly reference: number };
  readonly mode: number | undefined;
  readonly multirate: Octets | undefined;
  readonly algorithm: number | undefined;
  /** Those to hop over: as a list, or as a choice from the cell allocation. */
  readonly frequencies: readonly number[] | undefined;
  readonly allocation: readonly number[] | undefined;
  readonly mobileAllocation: Octets;
}

export type RrCommand =
  | ({ readonly type: 'move' } & Move)
  | { readonly type: 'modify'; readonly description: Octets; readonly mode: ChannelMode }
  | { readonly type: 'cipher'; readonly algorithm: number; readonly wantsImeisv: boolean }
  | { readonly type: 'release' | 'status'; readonly cause: number }
  | { readonly type: 'classmark' | 'synchronised-handover' | 'unknown' };

const Element = {
  SHORT_LIST: 0x02,
  MULTIRATE: 0x03,
  FREQUENCY_LIST: 0x05,
  CELL_CHANNELS: 0x62,
  CHANNEL_MODE: 0x63,
  MOBILE_ALLOCATION: 0x72,
  CIPHER_MODE: 0x90,
  SYNCHRONISATION: 0xd0,
} as const;

/** The elements of tables 9.1.2.1 and 9.1.15.1 that have no length octet. */
const FIXED = {
  ...Object.fromEntries(
    [Element.CHANNEL_MODE, 0x11, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x66, 0x7d].map((tag) => [tag, 1]),
  ),
  ...{
    [Element.SHORT_LIST]: 9,
    [Element.CELL_CHANNELS]: 16,
    0x12: 9,
    0x64: 3,
    0x69: 9,
    0x7c: 2,
    0x1c: 3,
    0x1d: 3,
    0x1e: 9,
  },
};

/** 10.5.2.9 */
const algorithmOf = (setting: number): number => (setting & 1 ? ((setting >> 1) & 7) + 1 : 0);

function readMove(reader: Reader, handover: boolean): RrCommand {
  const cell = handover ? reader.uint(2) : 0;
  const channel = readChannel(reader);
  const target = handover
    ? { arfcn: ((cell >> 14) << 8) | (cell & 0xff), bsic: (cell >> 8) & 0x3f, reference: reader.octet() }
    : undefined;
  // The power command.
  reader.octet();
  const elements = reader.optional(FIXED);
  if (handover && (elements.get(Element.SYNCHRONISATION)?.[0] ?? 0) & 3) return { type: 'synchronised-handover' };
  const [setting] = elements.get(Element.CIPHER_MODE) ?? [];
  const list = elements.get(Element.FREQUENCY_LIST) ?? elements.get(Element.SHORT_LIST);
  const cellChannels = elements.get(Element.CELL_CHANNELS);
  return {
    type: 'move',
    channel,
    target,
    mode: elements.get(Element.CHANNEL_MODE)?.[0],
    multirate: elements.get(Element.MULTIRATE),
    algorithm: setting === undefined ? undefined : algorithmOf(setting),
    frequencies: list && decodeFrequencyList(list),
    allocation: cellChannels && decodeFrequencyList(cellChannels),
    mobileAllocation: elements.get(Element.MOBILE_ALLOCATION) ?? octets(),
  };
}

export function decodeRrCommand({ type, body }: Message): RrCommand {
  const reader = new Reader(body);
  switch (type) {
    case Type.ASSIGNMENT_COMMAND:
    case Type.HANDOVER_COMMAND:
      return readMove(reader, type === Type.HANDOVER_COMMAND);
    case Type.CHANNEL_MODE_MODIFY: {
      const [description, value] = [reader.take(3), reader.octet()];
      return { type: 'modify', description, mode: { value, multirate: reader.optional().get(Element.MULTIRATE) } };
    }
    case Type.CIPHERING_MODE_COMMAND: {
      const setting = reader.octet();
      return { type: 'cipher', algorithm: algorithmOf(setting), wantsImeisv: Boolean(setting & 0x10) };
    }
    case Type.CHANNEL_RELEASE:
      return { type: 'release', cause: reader.octet() };
    case Type.STATUS:
      return { type: 'status', cause: reader.octet() };
    case Type.CLASSMARK_ENQUIRY:
      return { type: 'classmark' };
    default:
      return { type: 'unknown' };
  }
}

const message = messagesOf(Protocol.RR);

export const rr = {
  pagingResponse: (keySequence: number, classmark2: Octets, identity: Identity): Message =>
    message(Type.PAGING_RESPONSE, keySequence, lv(classmark2), lv(encodeIdentity(identity))),
  assignmentComplete: (): Message => message(Type.ASSIGNMENT_COMPLETE, RrCause.NORMAL),
  assignmentFailure: (cause: number): Message => message(Type.ASSIGNMENT_FAILURE, cause),
  handoverComplete: (): Message => message(Type.HANDOVER_COMPLETE, RrCause.NORMAL),
  handoverFailure: (cause: number): Message => message(Type.HANDOVER_FAILURE, cause),
  modeAcknowledge: (description: Octets, mode: number): Message =>
    message(Type.CHANNEL_MODE_MODIFY_ACKNOWLEDGE, description, mode),
  cipheringComplete: (imeisv?: string): Message =>
    message(
      Type.CIPHERING_MODE_COMPLETE,
      imeisv ? tlv(0x17, encodeIdentity({ type: 'imeisv', value: imeisv })) : octets(),
    ),
  classmarkChange: (classmark2: Octets, classmark3?: Octets): Message =>
    message(Type.CLASSMARK_CHANGE, lv(classmark2), classmark3 ? tlv(0x20, classmark3) : octets()),
  status: (cause: number): Message => message(Type.STATUS, cause),
  measurementReport: (results: Octets): Message => message(Type.MEASUREMENT_REPORT, results),
};
