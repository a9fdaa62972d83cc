import { decodeText, toSeptets, toUcs2 } from '../codec/alphabet.js';
import { octets, Reader, type Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { alphabetOf, MAX_USER_DATA, type UserData } from './user-data.js';

// TS 23.040 9.2.3.24.1 and 9.2.3.24.8
const SHORT_REFERENCE = 0x00;
const LONG_REFERENCE = 0x08;
const MAX_PARTS = 255;

const GSM = { codingScheme: 0x00, whole: 160, part: 153, encode: (text: string) => toSeptets(text) ?? octets() };
const UCS2 = { codingScheme: 0x08, whole: MAX_USER_DATA, part: 134, encode: toUcs2 };

/** The text as one message or as several, in the GSM alphabet if that has all its characters. */
export function splitText(text: string, reference: number): UserData[] {
  const { codingScheme, whole, part, encode } = toSeptets(text) ? GSM : UCS2;
  const content = encode(text);
  if (content.length <= whole) return [{ codingScheme, header: [], content }];

  // No escape sequence or surrogate pair is cut in two: some phones decode each part alone.
  const parts: number[][] = [];
  for (const character of text) {
    const units = encode(character);
    const last = parts.at(-1);
    if (last && last.length + units.length <= part) last.push(...units);
    else parts.push([...units]);
  }
  if (parts.length > MAX_PARTS)
    throw new HandsetError('invalid', `the text needs ${parts.length} short messages, and ${MAX_PARTS} can be joined`);
  return parts.map((units, index) => ({
    codingScheme,
    header: [{ id: SHORT_REFERENCE, value: octets(reference, parts.length, index + 1) }],
    content: octets(units),
  }));
}

function placeOf({ header }: UserData): { reference: number; count: number; number: number } | undefined {
  for (const { id, value } of header.toReversed()) {
    const size = id === SHORT_REFERENCE ? 1 : id === LONG_REFERENCE ? 2 : undefined;
    if (size === undefined || value.length !== size + 2) continue;
    const reader = new Reader(value);
    const place = { reference: reader.uint(size), count: reader.octet(), number: reader.octet() };
    if (place.number >= 1 && place.number <= place.count) return place;
  }
  return undefined;
}

/** Puts concatenated messages together, in whatever order their parts come. */
export class Reassembly {
  readonly #unfinished = new Map<string, Map<number, Octets>>();

  /** The whole text, once this part completes it. */
  add(from: string, userData: UserData): string | undefined {
    const alphabet = alphabetOf(userData.codingScheme);
    const place = placeOf(userData);
    if (!place) return decodeText(alphabet, userData.content);

    const key = [from, alphabet, place.reference, place.count].join();
    const parts = (this.#unfinished.get(key) ?? new Map<number, Octets>()).set(place.number, userData.content);
    this.#unfinished.set(key, parts);
    if (parts.size < place.count) return undefined;
    this.#unfinished.delete(key);
    const ordered = [...parts].sort(([a], [b]) => a - b).map(([, content]) => content);
    return decodeText(alphabet, octets(...ordered));
  }
}
