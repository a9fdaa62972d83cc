import { octets, Reader, type Octets } from './octets.js';

/** TS 24.007 11.2.3.1.1 */
export const Protocol = { CC: 3, MM: 5, RR: 6, SMS: 9, SS: 11 } as const;

/** A layer 3 message (TS 24.007 11.2.3). */
export interface Message {
  readonly protocol: number;
  /** The transaction identifier with its flag; for RR and MM, the skip indicator. */
  readonly transaction: number;
  readonly type: number;
  readonly body: Octets;
}

/** Whether the top bits of the message type are a send sequence number (TS 24.007 11.2.3.2.3). */
export function isSequenced(protocol: number): boolean {
  return protocol === Protocol.MM || protocol === Protocol.CC || protocol === Protocol.SS;
}

export function encodeMessage({ protocol, transaction, type, body }: Message, sequence = 0): Octets {
  return octets((transaction << 4) | protocol, (sequence << 6) | type, body);
}

export function decodeMessage(data: Octets): Message {
  const reader = new Reader(data);
  const first = reader.octet();
  const protocol = first & 0xf;
  const type = reader.octet() & (isSequenced(protocol) ? 0x3f : 0xff);
  return { protocol, transaction: first >> 4, type, body: reader.rest() };
}

/** Makes the messages of a protocol that has no transactions. */
export function messagesOf(protocol: number): (type: number, ...body: (number | Octets)[]) => Message {
  return (type, ...body) => ({ protocol, transaction: 0, type, body: octets(...body) });
}
