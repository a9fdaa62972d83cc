import { octets, Reader, type Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

// TS 44.065 7.2: the first octet of an SN-PDU.
const FIRST = 0x40;
const UNITDATA = 0x20;
const MORE = 0x10;

const MODULUS = 4096;

/** Which context an SN-PDU belongs to. */
export function nsapiOf(pdu: Octets): number {
  return new Reader(pdu).octet() & 0xf;
}

/** Cuts the packets of one context to the size of LLC frames, and joins them again (TS 44.065 6.7, 6.9.2). */
export class Convergence {
  #nextNumber = 0;
  #partial: { readonly number: number; readonly segments: Map<number, Octets>; count?: number } | undefined;

  constructor(private readonly nsapi: number) {}

  segment(packet: Octets, maxSize: number): Octets[] {
    const number = this.#nextNumber;
    this.#nextNumber = (number + 1) % MODULUS;
    const pdus: Octets[] = [];
    for (let at = 0; at < packet.length;) {
      // Only the first segment says how the packet is compressed, which is not at all.
      const compression = at === 0 ? [0] : [];
      const end = at + maxSize - 3 - compression.length;
      const flags = (at === 0 ? FIRST : 0) | UNITDATA | (end < packet.length ? MORE : 0) | this.nsapi;
      pdus.push(octets(flags, compression, (pdus.length << 4) | (number >> 8), number, packet.subarray(at, end)));
      at = end;
    }
    return pdus;
  }

  /** Returns the packet that this segment completes. One that still lacks a segment when the next begins is lost. */
  reassemble(pdu: Octets): Octets | undefined {
    const reader = new Reader(pdu);
    const flags = reader.octet();
    if (!(flags & UNITDATA)) throw new Malformed('it belongs to acknowledged operation, which is not established');
    if (flags & FIRST && reader.octet() !== 0) throw new Malformed('it is compressed, which was not agreed');
    const numbers = reader.uint(2);
    const [index, number] = [numbers >> 12, numbers % MODULUS];

    if (this.#partial?.number !== number) this.#partial = { number, segments: new Map() };
    const partial = this.#partial;
    partial.segments.set(index, reader.rest());
    if (!(flags & MORE)) partial.count = index + 1;
    const segments = Array.from({ length: partial.count ?? 0 }, (_, each) => partial.segments.get(each));
    if (segments.length === 0 || !segments.every((segment) => segment !== undefined)) return undefined;
    this.#partial = undefined;
    return octets(...segments);
  }
}
