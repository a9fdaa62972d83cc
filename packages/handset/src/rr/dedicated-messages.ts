import { encodeIdentity, type Identity } from '../codec/identity.js';
import { messagesOf, Protocol, type Message } from '../codec/message.js';
import { lv, octets, Reader, tlv, type Octets } from '../codec/octets.js';
import { readChannel, type Channel } from './channel.js';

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
  ASSIGNMENT_COMMAND: 0x2e,
  ASSIGNMENT_FAILURE: 0x2f,
  CIPHERING_MODE_COMPLETE: 0x32,
  CIPHERING_MODE_COMMAND: 0x35,
} as const;

/** TS 44.018 10.5.2.31 */
export const RrCause = { NORMAL: 0, FREQUENCY_NOT_IMPLEMENTED: 10, UNKNOWN_MESSAGE: 97, PROTOCOL_ERROR: 111 } as const;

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

export type RrCommand =
  | { readonly type: 'assign'; readonly channel: Channel; readonly speech: boolean }
  | { readonly type: 'modify'; readonly channelAndMode: Octets; readonly speech: boolean }
  | { readonly type: 'cipher'; readonly algorithm: number; readonly wantsImeisv: boolean }
  | { readonly type: 'release' | 'status'; readonly cause: number }
  | { readonly type: 'classmark' | 'handover' | 'unknown' };

const CHANNEL_MODE = 0x63;
/** The elements of table 9.1.2.1 that have no length octet. */
const ASSIGNMENT_ELEMENTS = {
  ...Object.fromEntries([CHANNEL_MODE, 0x11, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x66].map((tag) => [tag, 1])),
  ...{ 0x62: 16, 0x64: 3, 0x7c: 2, 0x1c: 3, 0x1d: 3, 0x1e: 9 },
};

/** 10.5.2.6: the speech versions differ in the high bits alone. */
const isSpeech = (mode = 0): boolean => (mode & 0x1f) === 1;

export function decodeRrCommand({ type, body }: Message): RrCommand {
  const reader = new Reader(body);
  switch (type) {
    case Type.ASSIGNMENT_COMMAND: {
      const channel = readChannel(reader);
      // The power command.
      reader.octet();
      return { type: 'assign', channel, speech: isSpeech(reader.optional(ASSIGNMENT_ELEMENTS).get(CHANNEL_MODE)?.[0]) };
    }
    case Type.CHANNEL_MODE_MODIFY: {
      const channelAndMode = reader.take(4);
      return { type: 'modify', channelAndMode, speech: isSpeech(channelAndMode[3]) };
    }
    case Type.CIPHERING_MODE_COMMAND: {
      const setting = reader.octet();
      const algorithm = setting & 1 ? ((setting >> 1) & 7) + 1 : 0;
      return { type: 'cipher', algorithm, wantsImeisv: Boolean(setting & 0x10) };
    }
    case Type.CHANNEL_RELEASE:
      return { type: 'release', cause: reader.octet() };
    case Type.STATUS:
      return { type: 'status', cause: reader.octet() };
    case Type.CLASSMARK_ENQUIRY:
      return { type: 'classmark' };
    case Type.HANDOVER_COMMAND:
      return { type: 'handover' };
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
  handoverFailure: (cause: number): Message => message(Type.HANDOVER_FAILURE, cause),
  modeAcknowledge: (channelAndMode: Octets): Message => message(Type.CHANNEL_MODE_MODIFY_ACKNOWLEDGE, channelAndMode),
  cipheringComplete: (imeisv?: string): Message =>
    message(
      Type.CIPHERING_MODE_COMPLETE,
      imeisv ? tlv(0x17, encodeIdentity({ type: 'imeisv', value: imeisv })) : octets(),
    ),
  classmarkChange: (classmark2: Octets, classmark3?: Octets): Message =>
    message(Type.CLASSMARK_CHANGE, lv(classmark2), classmark3 ? tlv(0x20, classmark3) : octets()),
  status: (cause: number): Message => message(Type.STATUS, cause),
  /** 10.5.2.20: the same level over all frames and over the subset, no bit errors, and no neighbours. */
  measurementReport: (level: number): Message => message(Type.MEASUREMENT_REPORT, level, level, new Uint8Array(14)),
};
