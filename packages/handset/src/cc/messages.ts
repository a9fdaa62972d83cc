import type { Message } from '../codec/message.js';
import { decodeNumber } from '../codec/number.js';
import { octets, Reader, tlv, type Octets } from '../codec/octets.js';

/** TS 24.008 table 10.3 */
export const Cc = {
  ALERTING: 0x01,
  CALL_PROCEEDING: 0x02,
  PROGRESS: 0x03,
  SETUP: 0x05,
  CONNECT: 0x07,
  CALL_CONFIRMED: 0x08,
  EMERGENCY_SETUP: 0x0e,
  CONNECT_ACKNOWLEDGE: 0x0f,
  USER_INFORMATION: 0x10,
  HOLD: 0x18,
  HOLD_ACKNOWLEDGE: 0x19,
  HOLD_REJECT: 0x1a,
  RETRIEVE: 0x1c,
  RETRIEVE_ACKNOWLEDGE: 0x1d,
  RETRIEVE_REJECT: 0x1e,
  DISCONNECT: 0x25,
  RELEASE_COMPLETE: 0x2a,
  RELEASE: 0x2d,
  STOP_DTMF: 0x31,
  STOP_DTMF_ACKNOWLEDGE: 0x32,
  STATUS_ENQUIRY: 0x34,
  START_DTMF: 0x35,
  START_DTMF_ACKNOWLEDGE: 0x36,
  START_DTMF_REJECT: 0x37,
  FACILITY: 0x3a,
  STATUS: 0x3d,
  NOTIFY: 0x3e,
} as const;

export const Element = {
  BEARER: 0x04,
  CAUSE: 0x08,
  KEYPAD: 0x2c,
  SIGNAL: 0x34,
  CALLING_NUMBER: 0x5c,
  CALLED_NUMBER: 0x5e,
} as const;

export const CcCause = {
  NORMAL_CLEARING: 16,
  USER_BUSY: 17,
  STATUS_RESPONSE: 30,
  INVALID_TRANSACTION: 81,
  INCOMPATIBLE_DESTINATION: 88,
  UNKNOWN_MESSAGE: 97,
  TIMER_EXPIRY: 102,
} as const;

/** 10.5.4.11 */
export const CC_CAUSES = {
  1: 'unassigned number',
  3: 'no route to destination',
  16: 'normal call clearing',
  17: 'user busy',
  18: 'no user responding',
  19: 'no answer',
  21: 'call rejected',
  25: 'pre-emption',
  27: 'destination out of order',
  28: 'invalid number format',
  29: 'facility rejected',
  31: 'normal, unspecified',
  34: 'no channel available',
  38: 'network out of order',
  41: 'temporary failure',
  42: 'switching equipment congestion',
  47: 'resources unavailable',
  50: 'requested facility not subscribed',
  58: 'bearer capability not presently available',
  63: 'service or option not available',
  65: 'bearer service not implemented',
  69: 'requested facility not implemented',
  79: 'service or option not implemented',
  88: 'incompatible destination',
  102: 'recovery on timer expiry',
  111: 'protocol error',
};

/** 10.5.4.5: speech on both rates, in this order of preference: AMR, EFR and FR at full rate, AMR and HR at half. */
export const SPEECH_BEARER = tlv(Element.BEARER, octets(0x60, 0x04, 0x02, 0x00, 0x05, 0x81));

/** In GSM's coding, and from the user. */
export function encodeCause(cause: number): Octets {
  return octets(0xe0, 0x80 | cause);
}

function decodeCause(value: Octets): number {
  const reader = new Reader(value);
  if (!(reader.octet() & 0x80)) reader.octet();
  return reader.octet() & 0x7f;
}

/** The cause in a DISCONNECT, RELEASE or RELEASE COMPLETE. */
export function causeOf({ type, body }: Message): number | undefined {
  const reader = new Reader(body);
  const value = type === Cc.DISCONNECT ? reader.lv() : reader.optional().get(Element.CAUSE);
  return value && decodeCause(value);
}

/** The cause in the refusal of a hold, a retrieval or a tone. A refusal stands even if that cannot be read. */
export function refusalCauseOf({ body }: Message): number | undefined {
  const cause = body[(body[1] ?? 0) & 0x80 ? 2 : 3];
  return cause === undefined ? undefined : cause & 0x7f;
}

export interface Setup {
  /** Empty if withheld. */
  readonly caller: string;
  readonly speech: boolean;
  /** The network wants the user alerted before there is a traffic channel (5.2.2.3.2). */
  readonly ringAtOnce: boolean;
}

export function decodeSetup({ body }: Message): Setup {
  const elements = new Reader(body).optional({ [Element.SIGNAL]: 1 });
  return {
    caller: decodeNumber(elements.get(Element.CALLING_NUMBER) ?? octets()),
    speech: ((elements.get(Element.BEARER)?.[0] ?? 0) & 7) === 0,
    ringAtOnce: elements.has(Element.SIGNAL),
  };
}
