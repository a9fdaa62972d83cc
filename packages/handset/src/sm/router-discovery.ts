import { octets, Reader, uint, type Octets } from '../codec/octets.js';

// RFC 4861
const ICMPV6 = 58;
const SOLICITATION = 133;
const ADVERTISEMENT = 134;
const PREFIX_INFORMATION = 3;
const AUTONOMOUS = 0x40;
const HEADER_SIZE = 40;
const ALL_ROUTERS = octets(0xff, 2, new Uint8Array(13), 2);

/** TS 23.060 9.2.1.1: of the address in a context's acceptance, only the interface identifier counts. */
export const withPrefix = (prefix: Octets, address: Octets): Octets => octets(prefix, address.subarray(8));

export function routerSolicitation(assigned: Octets): Octets {
  const addresses = octets(withPrefix(octets(0xfe, 0x80, new Uint8Array(6)), assigned), ALL_ROUTERS);
  // RFC 8200 8.1: over the addresses, the length, the protocol and the message, which is zero but for its type.
  let sum = addresses.reduce(
    (total, octet, at) => total + (at % 2 ? octet : octet << 8),
    8 + ICMPV6 + (SOLICITATION << 8),
  );
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >> 16);
  return octets(0x60, 0, 0, 0, uint(8, 2), ICMPV6, 255, addresses, SOLICITATION, 0, uint(0xffff - sum, 2), uint(0, 4));
}

/** The 64 bits from which to form an address, if the packet is a router advertisement that has them. */
export function advertisedPrefix(packet: Octets): Octets | undefined {
  if ((packet[0] ?? 0) >> 4 !== 6 || packet[6] !== ICMPV6 || packet[HEADER_SIZE] !== ADVERTISEMENT) return undefined;
  const reader = new Reader(packet.subarray(HEADER_SIZE + 16));
  while (reader.remaining > 0) {
    const type = reader.octet();
    const option = reader.take(Math.max(0, 8 * reader.octet() - 2));
    if (type === PREFIX_INFORMATION && option.length === 30 && option[0] === 64 && (option[1] ?? 0) & AUTONOMOUS)
      return option.subarray(14, 22);
  }
  return undefined;
}
