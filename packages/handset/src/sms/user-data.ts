import { generalAlphabet, packSeptets, unpackSeptets, type Alphabet } from '../codec/alphabet.js';
import { lv, octets, Reader, tlv, type Octets } from '../codec/octets.js';
import { HandsetError, Malformed } from '../errors.js';

export interface HeaderElement {
  readonly id: number;
  readonly value: Octets;
}

/** TS 23.040 9.2.3.24 */
export interface UserData {
  readonly codingScheme: number;
  readonly header: readonly HeaderElement[];
  /** In the GSM alphabet, a septet an octet. */
  readonly content: Octets;
}

export const MAX_USER_DATA = 140;

/** TS 23.038 4. Reserved groups count as the GSM alphabet; compressed text is counted in octets. */
export function alphabetOf(codingScheme: number): Alphabet {
  if (codingScheme < 0x80) return codingScheme & 0x20 ? '8-bit' : generalAlphabet(codingScheme);
  if (codingScheme >= 0xf0) return codingScheme & 0x04 ? '8-bit' : 'gsm';
  return codingScheme >= 0xe0 ? 'ucs2' : 'gsm';
}

/** Text begins on the first septet boundary after the header. */
const septetsFor = (headerOctets: number): number => Math.ceil((headerOctets * 8) / 7);

/** With its length in front. */
export function encodeUserData({ codingScheme, header, content }: UserData): Octets {
  const head = header.length > 0 ? lv(octets(...header.map(({ id, value }) => tlv(id, value)))) : octets();
  const packed = alphabetOf(codingScheme) === 'gsm';
  const units = octets(new Uint8Array(packed ? septetsFor(head.length) : head.length), content);
  const data = packed ? packSeptets(units) : units;
  if (data.length > MAX_USER_DATA)
    throw new HandsetError('invalid', `a short message holds ${MAX_USER_DATA} octets, and this has ${data.length}`);
  data.set(head);
  return octets(units.length, data);
}

export function readUserData(reader: Reader, codingScheme: number, hasHeader: boolean): UserData {
  const length = reader.octet();
  const packed = alphabetOf(codingScheme) === 'gsm';
  const data = reader.take(packed ? Math.ceil((length * 7) / 8) : length);
  const elements = new Reader(hasHeader ? new Reader(data).lv() : octets());
  const headerOctets = hasHeader ? elements.remaining + 1 : 0;
  const start = packed ? septetsFor(headerOctets) : headerOctets;
  if (start > length) throw new Malformed('the header is longer than the user data');

  const header: HeaderElement[] = [];
  while (elements.remaining > 0) header.push({ id: elements.octet(), value: elements.lv() });
  return { codingScheme, header, content: (packed ? unpackSeptets(data, length) : data).subarray(start) };
}
