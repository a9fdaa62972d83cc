import type { Octets } from './octets.js';

// TS 23.038 6.2.1, a column a line.
const DEFAULT_ALPHABET = [
  '@£$¥èéùìòÇ\nØø\rÅå',
  'Δ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ',
  ' !"#¤%&\'()*+,-./',
  '0123456789:;<=>?',
  '¡ABCDEFGHIJKLMNO',
  'PQRSTUVWXYZÄÖÑÜ§',
  '¿abcdefghijklmno',
  'pqrstuvwxyzäöñüà',
].join('');

// TS 23.038 6.2.1.1
const EXTENSION = new Map([
  [0x0a, '\f'],
  [0x14, '^'],
  [0x28, '{'],
  [0x29, '}'],
  [0x2f, '\\'],
  [0x3c, '['],
  [0x3d, '~'],
  [0x3e, ']'],
  [0x40, '|'],
  [0x65, '€'],
]);

const ESCAPE = 0x1b;

const SEPTETS_OF = new Map<string, readonly number[]>([
  ...Array.from(DEFAULT_ALPHABET, (character, code) => [character, [code]] as const).filter(
    ([, [code]]) => code !== ESCAPE,
  ),
  ...Array.from(EXTENSION, ([code, character]) => [character, [ESCAPE, code]] as const),
]);

/** Undefined if the text has a character that the GSM alphabet lacks. */
export function toSeptets(text: string): Octets | undefined {
  const codes = Array.from(text, (character) => SEPTETS_OF.get(character));
  return codes.every((code) => code !== undefined) ? Uint8Array.from(codes.flat()) : undefined;
}

export function fromSeptets(septets: Octets): string {
  let text = '';
  let escaped = false;
  for (const code of septets) {
    // An unknown extension reads as the default alphabet's character, and a second escape as a space.
    if (escaped) text += EXTENSION.get(code) ?? (code === ESCAPE ? ' ' : DEFAULT_ALPHABET.charAt(code));
    else if (code !== ESCAPE) text += DEFAULT_ALPHABET.charAt(code);
    escaped = !escaped && code === ESCAPE;
  }
  return text;
}

/** TS 23.038 6.1.2.1.1 */
export function packSeptets(septets: Octets): Octets {
  const packed = new Uint8Array(Math.ceil((septets.length * 7) / 8));
  septets.forEach((septet, index) => {
    const at = (index * 7) >> 3;
    const shifted = septet << ((index * 7) & 7);
    packed[at] = (packed[at] ?? 0) | shifted;
    if (shifted > 0xff) packed[at + 1] = shifted >> 8;
  });
  return packed;
}

export function unpackSeptets(packed: Octets, count = Math.floor((packed.length * 8) / 7)): Octets {
  return Uint8Array.from({ length: count }, (_, index) => {
    const at = (index * 7) >> 3;
    return (((packed[at] ?? 0) | ((packed[at + 1] ?? 0) << 8)) >> ((index * 7) & 7)) & 0x7f;
  });
}

/** Characters beyond UCS-2 go as surrogate pairs, as all phones send them. */
export function toUcs2(text: string): Octets {
  return Uint8Array.from(Buffer.from(text, 'utf16le').swap16());
}

export function fromUcs2(data: Octets): string {
  return Buffer.from(data.subarray(0, data.length & ~1))
    .swap16()
    .toString('utf16le');
}

export type Alphabet = 'gsm' | '8-bit' | 'ucs2';

/** `data` holds a septet an octet for the GSM alphabet. 8-bit data has no alphabet, and is read as Latin-1. */
export function decodeText(alphabet: Alphabet, data: Octets): string {
  if (alphabet === 'gsm') return fromSeptets(data);
  return alphabet === 'ucs2' ? fromUcs2(data) : Buffer.from(data).toString('latin1');
}

/** Bits 3 and 2 of a coding scheme in the general groups of TS 23.038 4 and 5. */
export function generalAlphabet(codingScheme: number): Alphabet {
  const bits = codingScheme & 0x0c;
  return bits === 0x04 ? '8-bit' : bits === 0x08 ? 'ucs2' : 'gsm';
}
