import {
  decodeIdentity,
  encodeIdentity,
  encodeLocationArea,
  IDENTITY_TYPES,
  readLocationArea,
  type Identity,
  type LocationArea,
} from '../codec/identity.js';
import { messagesOf, Protocol, type Message } from '../codec/message.js';
import { lv, octets, Reader, tlv, type Octets } from '../codec/octets.js';

/** TS 24.008 table 10.2 */
const Type = {
  IMSI_DETACH_INDICATION: 0x01,
  LOCATION_UPDATING_ACCEPT: 0x02,
  LOCATION_UPDATING_REJECT: 0x04,
  LOCATION_UPDATING_REQUEST: 0x08,
  AUTHENTICATION_REJECT: 0x11,
  AUTHENTICATION_REQUEST: 0x12,
  AUTHENTICATION_RESPONSE: 0x14,
  IDENTITY_REQUEST: 0x18,
  IDENTITY_RESPONSE: 0x19,
  TMSI_REALLOCATION_COMMAND: 0x1a,
  TMSI_REALLOCATION_COMPLETE: 0x1b,
  AUTHENTICATION_FAILURE: 0x1c,
  CM_SERVICE_ACCEPT: 0x21,
  CM_SERVICE_REJECT: 0x22,
  CM_SERVICE_ABORT: 0x23,
  CM_SERVICE_REQUEST: 0x24,
  ABORT: 0x29,
  STATUS: 0x31,
  INFORMATION: 0x32,
} as const;

/** 10.5.3.5 */
const UPDATE_TYPES = { normal: 0, periodic: 1, attach: 2 } as const;
/** 10.5.3.3 */
const SERVICE_TYPES = { call: 1, emergency: 2, sms: 4, supplementary: 8 } as const;

export type UpdateType = keyof typeof UPDATE_TYPES;
export type Service = keyof typeof SERVICE_TYPES;

export type MmMessage =
  | { readonly type: 'authenticate'; readonly keySequence: number; readonly rand: Octets; readonly autn?: Octets }
  | { readonly type: 'identify'; readonly wanted: Identity['type'] }
  | { readonly type: 'update-accepted' | 'reallocate'; readonly area: LocationArea; readonly identity?: Identity }
  | { readonly type: 'update-rejected' | 'service-rejected' | 'abort'; readonly cause: number }
  | { readonly type: 'service-accepted' | 'authentication-rejected' | 'information' | 'unknown' };

export function decodeMm({ type, body }: Message): MmMessage {
  const reader = new Reader(body);
  switch (type) {
    case Type.AUTHENTICATION_REQUEST: {
      const [keySequence, rand] = [reader.octet() & 7, reader.take(16)];
      return { type: 'authenticate', keySequence, rand, autn: reader.optional().get(0x20) };
    }
    case Type.IDENTITY_REQUEST:
      return { type: 'identify', wanted: IDENTITY_TYPES[reader.octet() & 7] ?? 'none' };
    case Type.LOCATION_UPDATING_ACCEPT: {
      const area = readLocationArea(reader);
      const identity = reader.optional().get(0x17);
      return { type: 'update-accepted', area, identity: identity && decodeIdentity(identity) };
    }
    case Type.TMSI_REALLOCATION_COMMAND:
      return { type: 'reallocate', area: readLocationArea(reader), identity: decodeIdentity(reader.lv()) };
    case Type.LOCATION_UPDATING_REJECT:
      return { type: 'update-rejected', cause: reader.octet() };
    case Type.CM_SERVICE_REJECT:
      return { type: 'service-rejected', cause: reader.octet() };
    case Type.ABORT:
      return { type: 'abort', cause: reader.octet() };
    case Type.CM_SERVICE_ACCEPT:
      return { type: 'service-accepted' };
    case Type.AUTHENTICATION_REJECT:
      return { type: 'authentication-rejected' };
    case Type.INFORMATION:
    case Type.STATUS:
      return { type: 'information' };
    default:
      return { type: 'unknown' };
  }
}

/** How the phone introduces itself in the first message of a connection. */
export interface Credentials {
  readonly keySequence: number;
  readonly identity: Identity;
}

const message = messagesOf(Protocol.MM);
const named = (identity: Identity): Octets => lv(encodeIdentity(identity));

export const mm = {
  updateRequest: (
    type: UpdateType,
    from: LocationArea,
    classmark1: number,
    { keySequence, identity }: Credentials,
  ): Message =>
    message(
      Type.LOCATION_UPDATING_REQUEST,
      (keySequence << 4) | UPDATE_TYPES[type],
      encodeLocationArea(from),
      classmark1,
      named(identity),
    ),
  serviceRequest: (service: Service, classmark2: Octets, { keySequence, identity }: Credentials): Message =>
    message(Type.CM_SERVICE_REQUEST, (keySequence << 4) | SERVICE_TYPES[service], lv(classmark2), named(identity)),
  serviceAbort: (): Message => message(Type.CM_SERVICE_ABORT),
  detach: (classmark1: number, identity: Identity): Message =>
    message(Type.IMSI_DETACH_INDICATION, classmark1, named(identity)),
  identityResponse: (identity: Identity): Message => message(Type.IDENTITY_RESPONSE, named(identity)),
  reallocationComplete: (): Message => message(Type.TMSI_REALLOCATION_COMPLETE),
  /** 9.2.3: what a UMTS response has beyond four octets goes in an element of its own. */
  authenticationResponse: (response: Octets): Message =>
    message(
      Type.AUTHENTICATION_RESPONSE,
      response.subarray(0, 4),
      response.length > 4 ? tlv(0x21, response.subarray(4)) : octets(),
    ),
  authenticationFailure: (cause: number, auts?: Octets): Message =>
    message(Type.AUTHENTICATION_FAILURE, cause, auts ? tlv(0x22, auts) : octets()),
  status: (cause: number): Message => message(Type.STATUS, cause),
};
