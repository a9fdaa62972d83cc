import type { Message } from '../codec/message.js';
import { lv, octets, Reader, tlv, type Octets } from '../codec/octets.js';
import { describeCause, HandsetError } from '../errors.js';
import { decodeAddresses, dynamicAddress, type Addresses, type PdpType } from './address.js';
import { MAX_OPTIONS, nameServersOf } from './options.js';

/** TS 24.007 11.2.3.1.1 */
export const SM = 10;

/** TS 24.008 table 10.4a */
const Type = {
  ACTIVATE_REQUEST: 0x41,
  ACTIVATE_ACCEPT: 0x42,
  ACTIVATE_REJECT: 0x43,
  REQUEST_ACTIVATION: 0x44,
  REQUEST_ACTIVATION_REJECT: 0x45,
  DEACTIVATE_REQUEST: 0x46,
  DEACTIVATE_ACCEPT: 0x47,
  MODIFY_REQUEST: 0x48,
  MODIFY_ACCEPT: 0x49,
  STATUS: 0x55,
} as const;

const Element = { OPTIONS: 0x27, APN: 0x28, ADDRESS: 0x2b } as const;

/** 10.5.6.6 */
const SM_CAUSES = {
  8: 'operator determined barring',
  25: 'LLC or SNDCP failure',
  26: 'insufficient resources',
  27: 'missing or unknown APN',
  28: 'unknown PDP address or PDP type',
  29: 'user authentication failed',
  30: 'activation rejected by GGSN',
  31: 'activation rejected, unspecified',
  32: 'service option not supported',
  33: 'requested service option not subscribed',
  34: 'service option temporarily out of order',
  35: 'NSAPI already used',
  36: 'regular deactivation',
  37: 'QoS not accepted',
  38: 'network failure',
  39: 'reactivation requested',
  50: 'PDP type IPv4 only allowed',
  51: 'PDP type IPv6 only allowed',
  81: 'invalid transaction identifier value',
  95: 'semantically incorrect message',
  96: 'invalid mandatory information',
  97: 'message type not implemented',
  111: 'protocol error',
};

export const SmCause = { UNSPECIFIED: 31, REGULAR: 36, INVALID_TRANSACTION: 81, UNKNOWN_MESSAGE: 97 } as const;

export const causeText = (cause: number): string => `cause ${describeCause(SM_CAUSES, cause)}`;

export interface Activation extends Addresses {
  readonly sapi: number;
  readonly nameServers: readonly Octets[];
}

export type SmMessage =
  | ({ readonly type: 'activated' } & Activation)
  | { readonly type: 'rejected' | 'deactivate' | 'status'; readonly cause: number }
  | { readonly type: 'modify'; readonly sapi: number }
  | { readonly type: 'deactivated' | 'offer' | 'unknown' };

export function decodeSm({ type, body }: Message): SmMessage {
  const reader = new Reader(body);
  switch (type) {
    case Type.ACTIVATE_ACCEPT: {
      // The quality of service and the radio priority change nothing here.
      const [sapi, , , elements] = [reader.octet() & 0xf, reader.lv(), reader.octet(), reader.optional()];
      const addresses = decodeAddresses(elements.get(Element.ADDRESS) ?? octets());
      return {
        type: 'activated',
        sapi,
        ...addresses,
        nameServers: nameServersOf(elements.get(Element.OPTIONS) ?? octets()),
      };
    }
    case Type.ACTIVATE_REJECT:
      return { type: 'rejected', cause: reader.octet() };
    case Type.DEACTIVATE_REQUEST:
      return { type: 'deactivate', cause: reader.octet() };
    case Type.STATUS:
      return { type: 'status', cause: reader.octet() };
    case Type.MODIFY_REQUEST:
      return { type: 'modify', sapi: reader.uint(2) & 0xf };
    case Type.DEACTIVATE_ACCEPT:
      return { type: 'deactivated' };
    case Type.REQUEST_ACTIVATION:
      return { type: 'offer' };
    default:
      return { type: 'unknown' };
  }
}

/** TS 23.003 9.1 */
function encodeApn(apn: string): Octets {
  if (apn.length > 99 || !/^[a-z\d-]{1,63}(\.[a-z\d-]{1,63})*$/i.test(apn))
    throw new HandsetError('invalid', `${JSON.stringify(apn)} is no APN: it takes letters, digits, "-" and "."`);
  return octets(...apn.split('.').map((label) => lv(Buffer.from(label))));
}

/** 10.5.6.5: what the subscription has, but with reliability class 3: acknowledged RLC under unacknowledged LLC. */
const QUALITY = octets(3, new Uint8Array(10));
const SAPI = 3;

const message = (transaction: number, type: number, ...body: (number | Octets)[]): Message => ({
  protocol: SM,
  transaction,
  type,
  body: octets(...body),
});

export const sm = {
  /** An empty `apn` leaves the choice to the network. */
  activate(transaction: number, nsapi: number, type: PdpType, apn: string, options: Octets): Message {
    if (options.length > MAX_OPTIONS) throw new HandsetError('invalid', 'the user name and the password are too long');
    const name = apn === '' ? octets() : tlv(Element.APN, encodeApn(apn));
    const wishes = octets(lv(QUALITY), lv(dynamicAddress(type)), name, tlv(Element.OPTIONS, options));
    return message(transaction, Type.ACTIVATE_REQUEST, nsapi, SAPI, wishes);
  },
  deactivate: (transaction: number): Message => message(transaction, Type.DEACTIVATE_REQUEST, SmCause.REGULAR),
  deactivated: (transaction: number): Message => message(transaction, Type.DEACTIVATE_ACCEPT),
  modified: (transaction: number): Message => message(transaction, Type.MODIFY_ACCEPT),
  decline: (transaction: number): Message => message(transaction, Type.REQUEST_ACTIVATION_REJECT, SmCause.UNSPECIFIED),
  status: (transaction: number, cause: number): Message => message(transaction, Type.STATUS, cause),
};
