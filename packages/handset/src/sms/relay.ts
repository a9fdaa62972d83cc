import { decodeNumber, encodeNumber } from '../codec/number.js';
import { lv, octets, Reader, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** A message of the relay layer (TS 24.011 7.3). */
export type Rpdu =
  | { readonly type: 'data'; readonly reference: number; readonly serviceCentre: string; readonly tpdu: Octets }
  | { readonly type: 'ack'; readonly reference: number }
  | { readonly type: 'error'; readonly reference: number; readonly cause: number };

export type Direction = 'uplink' | 'downlink';

/** 8.2.5.4 */
export const RP_CAUSES = {
  1: 'unassigned number',
  8: 'operator determined barring',
  10: 'call barred',
  21: 'short message transfer rejected',
  27: 'destination out of order',
  28: 'unidentified subscriber',
  29: 'facility rejected',
  30: 'unknown subscriber',
  38: 'network out of order',
  41: 'temporary failure',
  42: 'congestion',
  47: 'resources unavailable',
  50: 'facility not subscribed',
  69: 'facility not implemented',
  95: 'semantically incorrect message',
  96: 'invalid mandatory information',
  111: 'protocol error',
};

/** 8.2.2: each type has two codes, of which the odd one is the network's. */
const TYPES = ['data', 'ack', 'error'] as const;

export function encodeRpdu(rpdu: Rpdu, direction: Direction): Octets {
  const head = octets(2 * TYPES.indexOf(rpdu.type) + Number(direction === 'downlink'), rpdu.reference);
  if (rpdu.type === 'ack') return head;
  if (rpdu.type === 'error') return octets(head, lv(octets(rpdu.cause)));
  const centre = lv(encodeNumber(rpdu.serviceCentre));
  return octets(head, direction === 'uplink' ? octets(0, centre) : octets(centre, 0), lv(rpdu.tpdu));
}

export function decodeRpdu(data: Octets, direction: Direction): Rpdu {
  const reader = new Reader(data);
  const [code, reference] = [reader.octet() & 7, reader.octet()];
  const type = TYPES[code >> 1];
  if (!type || Boolean(code & 1) !== (direction === 'downlink'))
    throw new Malformed(`RP message type ${code} does not exist on the ${direction}`);
  if (type === 'ack') return { type, reference };
  if (type === 'error') return { type, reference, cause: new Reader(reader.lv()).octet() & 0x7f };
  const [origin, destination] = [reader.lv(), reader.lv()];
  const serviceCentre = decodeNumber(direction === 'uplink' ? destination : origin);
  return { type, reference, serviceCentre, tpdu: reader.lv() };
}
