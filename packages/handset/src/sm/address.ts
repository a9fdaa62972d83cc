import { SocketAddress } from 'node:net';
import { hex, octets, Reader, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

export type PdpType = 'ip' | 'ipv6' | 'dual';

export interface Addresses {
  readonly ipv4?: Octets;
  readonly ipv6?: Octets;
}

/** TS 24.008 10.5.6.4 */
const IETF = 1;
const NUMBERS = { ip: 0x21, ipv6: 0x57, dual: 0x8d } as const;

/** A PDP address that leaves the choice to the network. */
export const dynamicAddress = (type: PdpType): Octets => octets(IETF, NUMBERS[type]);

export function decodeAddresses(element: Octets): Addresses {
  const reader = new Reader(element);
  const [organisation, number] = [reader.octet() & 0xf, reader.octet()];
  if (organisation !== IETF || !Object.values<number>(NUMBERS).includes(number))
    throw new Malformed(`PDP type ${organisation}/${number} is no kind of IP`);
  return {
    ipv4: number === NUMBERS.ipv6 ? undefined : reader.take(4),
    ipv6: number === NUMBERS.ip ? undefined : reader.take(16),
  };
}

/** `192.0.2.1` or `2001:db8::1` */
export function addressText(address: Octets): string {
  if (address.length === 4) return address.join('.');
  return new SocketAddress({ family: 'ipv6', address: hex(address).replace(/(.{4})(?!$)/g, '$1:') }).address;
}
