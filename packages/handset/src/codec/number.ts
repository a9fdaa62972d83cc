import { HandsetError } from '../errors.js';
import { octets, Reader, type Octets } from './octets.js';

const SYMBOLS = '0123456789*#abc';
const FILLER = 0xf;
const INTERNATIONAL = 0x91;
const UNKNOWN = 0x81;

/** Two digits an octet, the low nibble first. */
export function encodeBcd(digits: string): Octets {
  const nibble = (index: number): number => (index < digits.length ? SYMBOLS.indexOf(digits.charAt(index)) : FILLER);
  return Uint8Array.from({ length: Math.ceil(digits.length / 2) }, (_, i) => nibble(2 * i) | (nibble(2 * i + 1) << 4));
}

export function decodeBcd(data: Octets): string {
  return Array.from(data, (octet) => SYMBOLS.charAt(octet & 0xf) + SYMBOLS.charAt(octet >> 4)).join('');
}

export function isNumber(text: string): boolean {
  return /^\+?[0-9*#abc]{1,20}$/.test(text);
}

/** The type of number, then the digits (TS 24.008 10.5.4.7). A leading `+` makes it international. */
export function encodeNumber(number: string): Octets {
  if (!isNumber(number))
    throw new HandsetError('invalid', `${JSON.stringify(number)} is not a phone number of up to 20 digits`);
  return octets(number.startsWith('+') ? INTERNATIONAL : UNKNOWN, encodeBcd(number.replace('+', '')));
}

/** Empty for a number that is absent or withheld. */
export function decodeNumber(data: Octets): string {
  if (data.length === 0) return '';
  const reader = new Reader(data);
  const type = reader.octet();
  // TS 24.008 10.5.4.9: a calling number may have a second octet, on presentation and screening.
  if (!(type & 0x80)) reader.octet();
  const digits = decodeBcd(reader.rest());
  return digits !== '' && (type & 0x70) === (INTERNATIONAL & 0x70) ? `+${digits}` : digits;
}
