import { octets, Reader, uint, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

export const Protocol = { IP: 0x0021, IPCP: 0x8021, LCP: 0xc021, PAP: 0xc023, CHAP: 0xc223 } as const;

/** RFC 1661 5. The first four are those of Configure. */
export const Code = {
  REQUEST: 1,
  ACK: 2,
  NAK: 3,
  REJECT: 4,
  TERMINATE_REQUEST: 5,
  TERMINATE_ACK: 6,
  CODE_REJECT: 7,
  PROTOCOL_REJECT: 8,
  ECHO_REQUEST: 9,
  ECHO_REPLY: 10,
  DISCARD_REQUEST: 11,
} as const;

/** The options of IPCP: RFC 1332 3.3 and RFC 1877. */
export const Ipcp = { ADDRESS: 3, PRIMARY_DNS: 129, SECONDARY_DNS: 131 } as const;

/** A packet of any of the control and authentication protocols. */
export interface Packet {
  readonly code: number;
  readonly id: number;
  readonly data: Octets;
}

export interface Option {
  readonly type: number;
  readonly value: Octets;
}

export function encodePacket({ code, id, data }: Packet): Octets {
  return octets(code, id, uint(4 + data.length, 2), data);
}

export function decodePacket(information: Octets): Packet {
  const reader = new Reader(information);
  const [code, id, length] = [reader.octet(), reader.octet(), reader.uint(2)];
  if (length < 4) throw new Malformed(`a length of ${length} does not cover the header`);
  return { code, id, data: reader.take(length - 4) };
}

export function encodeOptions(options: readonly Option[]): Octets {
  return octets(...options.map(({ type, value }) => octets(type, 2 + value.length, value)));
}

export function decodeOptions(data: Octets): Option[] {
  const reader = new Reader(data);
  const options: Option[] = [];
  while (reader.remaining > 0) {
    const [type, length] = [reader.octet(), reader.octet()];
    if (length < 2) throw new Malformed(`option ${type} has a length of ${length}`);
    options.push({ type, value: reader.take(length - 2) });
  }
  return options;
}
