import { lv, octets, Reader, uint, type Octets } from '../codec/octets.js';
import { Code, decodeOptions, decodePacket, encodeOptions, encodePacket, Ipcp, Protocol } from '../ppp/packet.js';
import type { PdpType } from './address.js';

/** A packet of PAP or CHAP, which the GGSN may pass to a RADIUS server. */
export interface Proof {
  readonly protocol: number;
  readonly packet: Octets;
}

// TS 24.008 10.5.6.3
const PPP = 0x80;
const DNS_IPV6 = 0x0003;
const DNS_IPV4 = 0x000d;
/** The longest contents of the element. */
export const MAX_OPTIONS = 251;

const NAME_SERVERS: readonly number[] = [Ipcp.PRIMARY_DNS, Ipcp.SECONDARY_DNS];

export function papProof(user: string, password: string): Proof {
  const data = octets(lv(Buffer.from(user)), lv(Buffer.from(password)));
  return { protocol: Protocol.PAP, packet: encodePacket({ code: 1, id: 0, data }) };
}

/** The protocol configuration options of a request: who the user is, and that name servers are wanted. */
export function encodeConfiguration(type: PdpType, proofs: readonly Proof[]): Octets {
  const data = encodeOptions(NAME_SERVERS.map((option) => ({ type: option, value: uint(0, 4) })));
  const entries = [
    ...proofs,
    ...(type === 'ipv6'
      ? []
      : [{ protocol: Protocol.IPCP, packet: encodePacket({ code: Code.REQUEST, id: 0, data }) }]),
    ...(type === 'ip' ? [] : [{ protocol: DNS_IPV6, packet: octets() }]),
  ];
  return octets(PPP, ...entries.map(({ protocol, packet }) => octets(uint(protocol, 2), lv(packet))));
}

/** The name servers in the network's protocol configuration options. */
export function nameServersOf(configuration: Octets): Octets[] {
  const reader = new Reader(configuration.subarray(1));
  const servers: Octets[] = [];
  while (reader.remaining > 0) {
    const [protocol, content] = [reader.uint(2), reader.lv()];
    if (protocol === DNS_IPV4 || protocol === DNS_IPV6) servers.push(content);
    if (protocol !== Protocol.IPCP) continue;
    const options = decodeOptions(decodePacket(content).data);
    servers.push(...options.filter(({ type }) => NAME_SERVERS.includes(type)).map(({ value }) => value));
  }
  return servers.filter((server) => [4, 16].includes(server.length) && server.some((octet) => octet !== 0));
}
