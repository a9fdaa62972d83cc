import {
  decodeIdentity,
  encodeIdentity,
  encodeLocationArea,
  IDENTITY_TYPES,
  readLocationArea,
  sameArea,
  type Identity,
  type LocationArea,
} from '../codec/identity.js';
import { messagesOf, Protocol, type Message } from '../codec/message.js';
import { lv, octets, Reader, tlv, uint, type Octets } from '../codec/octets.js';

/** TS 24.007 11.2.3.1.1 */
export const GMM = 8;

/** TS 24.008 table 10.4 */
const Type = {
  ATTACH_REQUEST: 0x01,
  ATTACH_ACCEPT: 0x02,
  ATTACH_COMPLETE: 0x03,
  ATTACH_REJECT: 0x04,
  DETACH_REQUEST: 0x05,
  DETACH_ACCEPT: 0x06,
  UPDATE_REQUEST: 0x08,
  UPDATE_ACCEPT: 0x09,
  UPDATE_COMPLETE: 0x0a,
  UPDATE_REJECT: 0x0b,
  REALLOCATION_COMMAND: 0x10,
  REALLOCATION_COMPLETE: 0x11,
  AUTHENTICATION_REQUEST: 0x12,
  AUTHENTICATION_RESPONSE: 0x13,
  AUTHENTICATION_REJECT: 0x14,
  IDENTITY_REQUEST: 0x15,
  IDENTITY_RESPONSE: 0x16,
  AUTHENTICATION_FAILURE: 0x1c,
  STATUS: 0x20,
  INFORMATION: 0x21,
} as const;

const Element = { READY_TIMER: 0x17, P_TMSI: 0x18, SIGNATURE: 0x19, RAND: 0x21, CAUSE: 0x25, CONTEXTS: 0x32 } as const;
const FIXED_SIZES = { [Element.READY_TIMER]: 1, [Element.SIGNATURE]: 3, [Element.RAND]: 16, [Element.CAUSE]: 1 };

export interface RoutingArea extends LocationArea {
  readonly rac: number;
}

export function sameRoutingArea(a: RoutingArea, b: RoutingArea): boolean {
  return sameArea(a, b) && a.rac === b.rac;
}

/** What the network gives a phone in a routing area. */
export interface Allocation {
  readonly area: RoutingArea;
  readonly ptmsi: number | undefined;
  readonly signature: Octets | undefined;
}

export interface Acceptance extends Allocation {
  /** T3312 and T3314. Infinity for a timer that is deactivated. */
  readonly updateSeconds: number;
  readonly readySeconds: number | undefined;
  readonly forceStandby: boolean;
  /** The NSAPIs of the contexts that the network has, if it tells. */
  readonly contexts: readonly number[] | undefined;
}

export interface Challenge {
  readonly reference: number;
  /** The n of GEA/n. */
  readonly cipher: number;
  readonly wantsImeisv: boolean;
  readonly keySequence: number | undefined;
  readonly rand: Octets | undefined;
  readonly autn: Octets | undefined;
}

export type GmmMessage =
  | ({ readonly type: 'attach-accepted' | 'update-accepted' } & Acceptance)
  | ({ readonly type: 'reallocate' } & Allocation)
  | ({ readonly type: 'authenticate' } & Challenge)
  | { readonly type: 'attach-rejected' | 'update-rejected'; readonly cause: number }
  | { readonly type: 'detach'; readonly order: 'reattach' | 'stay-away' | 'imsi'; readonly cause: number | undefined }
  | { readonly type: 'identify'; readonly wanted: Identity['type'] }
  | { readonly type: 'detach-accepted' | 'authentication-rejected' | 'information' | 'unknown' };

export function decodeGmm({ type, body }: Message): GmmMessage {
  const reader = new Reader(body);
  switch (type) {
    case Type.ATTACH_ACCEPT: {
      // The third octet has radio priorities, for SMS and TOM.
      const [first, timer] = [reader.octet(), reader.octet(), reader.octet()];
      return { type: 'attach-accepted', ...readAcceptance(reader, first >> 4, timer) };
    }
    case Type.UPDATE_ACCEPT:
      return { type: 'update-accepted', ...readAcceptance(reader, reader.octet(), reader.octet()) };
    case Type.ATTACH_REJECT:
      return { type: 'attach-rejected', cause: reader.octet() };
    case Type.UPDATE_REJECT:
      return { type: 'update-rejected', cause: reader.octet() };
    case Type.DETACH_REQUEST: {
      const kind = reader.octet() & 7;
      const order = kind === 1 ? 'reattach' : kind === 3 ? 'imsi' : 'stay-away';
      return { type: 'detach', order, cause: reader.optional(FIXED_SIZES).get(Element.CAUSE)?.[0] };
    }
    case Type.REALLOCATION_COMMAND: {
      const [ptmsi, area] = [ptmsiOf(reader.lv()), readRoutingArea(reader), reader.octet()];
      return { type: 'reallocate', ptmsi, area, signature: reader.optional(FIXED_SIZES).get(Element.SIGNATURE) };
    }
    case Type.AUTHENTICATION_REQUEST: {
      const [first, second, elements] = [reader.octet(), reader.octet(), reader.optional(FIXED_SIZES)];
      const key = { keySequence: elements.get(0x80)?.[0], rand: elements.get(Element.RAND), autn: elements.get(0x28) };
      const wantsImeisv = ((first >> 4) & 7) === 1;
      return { type: 'authenticate', reference: second >> 4, cipher: first & 7, wantsImeisv, ...key };
    }
    case Type.IDENTITY_REQUEST:
      return { type: 'identify', wanted: IDENTITY_TYPES[reader.octet() & 7] ?? 'imsi' };
    case Type.DETACH_ACCEPT:
      return { type: 'detach-accepted' };
    case Type.AUTHENTICATION_REJECT:
      return { type: 'authentication-rejected' };
    case Type.INFORMATION:
    case Type.STATUS:
      return { type: 'information' };
    default:
      return { type: 'unknown' };
  }
}

function readAcceptance(reader: Reader, standby: number, timer: number): Acceptance {
  const area = readRoutingArea(reader);
  const elements = reader.optional(FIXED_SIZES);
  const [identity, ready, status] = [Element.P_TMSI, Element.READY_TIMER, Element.CONTEXTS].map((tag) =>
    elements.get(tag),
  );
  return {
    area,
    ptmsi: identity && ptmsiOf(identity),
    signature: elements.get(Element.SIGNATURE),
    // 4.7.2.2: a periodic timer of 0 is none.
    updateSeconds: secondsOf(timer) || Infinity,
    readySeconds: ready && secondsOf(ready[0] ?? 0),
    forceStandby: (standby & 7) === 1,
    contexts: status && [...Array(16).keys()].filter((nsapi) => (status[nsapi >> 3] ?? 0) & (1 << (nsapi & 7))),
  };
}

function ptmsiOf(element: Octets): number | undefined {
  const identity = decodeIdentity(element);
  return identity.type === 'tmsi' ? identity.value : undefined;
}

/** 10.5.7.3 */
function secondsOf(timer: number): number {
  return timer >> 5 === 7 ? Infinity : (timer & 0x1f) * ([2, 60, 360][timer >> 5] ?? 60);
}

/** 10.5.5.15 */
const readRoutingArea = (reader: Reader): RoutingArea => ({ ...readLocationArea(reader), rac: reader.octet() });
const encodeRoutingArea = (area: RoutingArea): Octets => octets(encodeLocationArea(area), area.rac);

/** How the phone introduces itself. */
export interface Introduction {
  readonly keySequence: number;
  readonly identity: Identity;
  readonly from: RoutingArea;
  readonly signature: Octets | undefined;
  readonly radioCapability: Octets;
}

/** 10.5.5.12: release 99, with SMS on dedicated channels, UCS-2 and phase 2 supplementary services, and no GEA. */
const NETWORK_CAPABILITY = octets(0x55, 0x00);
/** 10.5.5.6: the phone hears every paging block. */
const NO_DRX = octets(0, 0);

const message = messagesOf(GMM);
const signed = (signature: Octets | undefined): Octets => (signature ? octets(Element.SIGNATURE, signature) : octets());

export const gmm = {
  attachRequest: ({ keySequence, identity, from, signature, radioCapability }: Introduction): Message =>
    message(
      Type.ATTACH_REQUEST,
      lv(NETWORK_CAPABILITY),
      (keySequence << 4) | 1,
      NO_DRX,
      lv(encodeIdentity(identity)),
      encodeRoutingArea(from),
      lv(radioCapability),
      signed(signature),
    ),
  updateRequest: (periodic: boolean, own: Introduction, contexts: readonly number[]): Message =>
    message(
      Type.UPDATE_REQUEST,
      (own.keySequence << 4) | (periodic ? 3 : 0),
      encodeRoutingArea(own.from),
      lv(own.radioCapability),
      signed(own.signature),
      tlv(
        Element.CONTEXTS,
        uint(
          contexts.reduce((bits, nsapi) => bits | (1 << nsapi), 0),
          2,
        ).reverse(),
      ),
    ),
  attachComplete: (): Message => message(Type.ATTACH_COMPLETE),
  updateComplete: (): Message => message(Type.UPDATE_COMPLETE),
  reallocationComplete: (): Message => message(Type.REALLOCATION_COMPLETE),
  detachRequest: (switchingOff: boolean): Message => message(Type.DETACH_REQUEST, switchingOff ? 9 : 1),
  detachAccept: (): Message => message(Type.DETACH_ACCEPT),
  identityResponse: (identity: Identity): Message => message(Type.IDENTITY_RESPONSE, lv(encodeIdentity(identity))),
  /** 9.4.10: what a UMTS response has beyond four octets goes in an element of its own. */
  authenticationResponse: (reference: number, response: Octets | undefined, imeisv: Identity | undefined): Message =>
    message(
      Type.AUTHENTICATION_RESPONSE,
      reference,
      response ? octets(0x22, response.subarray(0, 4)) : octets(),
      imeisv ? tlv(0x23, encodeIdentity(imeisv)) : octets(),
      response && response.length > 4 ? tlv(0x29, response.subarray(4)) : octets(),
    ),
  authenticationFailure: (cause: number, auts?: Octets): Message =>
    message(Type.AUTHENTICATION_FAILURE, cause, auts ? tlv(0x30, auts) : octets()),
  status: (cause: number): Message => message(Type.STATUS, cause),
};

/** TS 44.018 9.1.13b, for the dedicated channel. It always gives the cause "call". */
export const suspensionRequest = (tlli: number, area: RoutingArea): Message =>
  messagesOf(Protocol.RR)(0x34, uint(tlli, 4), encodeRoutingArea(area), 0);
