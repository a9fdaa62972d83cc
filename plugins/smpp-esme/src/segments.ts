import smpp, { type Pdu } from 'smpp';

/** SMPP 3.4 5.2.19 */
const DEFAULT_ALPHABET = { dataCoding: 0, encoding: smpp.encodings.ASCII, whole: 160, part: 153 };
const UCS2 = { dataCoding: 8, encoding: smpp.encodings.UCS2, whole: 140, part: 134 };

/** TS 23.040 9.2.3.24.1 and 9.2.3.24.8: concatenation with a reference of 8 and of 16 bits. */
const CONCATENATED = 0x00;
const CONCATENATED_16 = 0x08;
export const MOST_PARTS = 255;

export interface Segments {
  readonly dataCoding: number;
  /** Several begin with a user data header. */
  readonly parts: readonly Buffer[];
}

/** Cuts a text into short messages, between characters, in the default alphabet where that has them all. */
export function segment(text: string, reference: number): Segments {
  const { dataCoding, encoding, whole, part } = DEFAULT_ALPHABET.encoding.match(text) ? DEFAULT_ALPHABET : UCS2;
  const encoded = encoding.encode(text);
  if (encoded.length <= whole) return { dataCoding, parts: [encoded] };

  const bodies: Buffer[] = [];
  let body = Buffer.alloc(0);
  for (const character of text) {
    const bytes = encoding.encode(character);
    if (body.length + bytes.length > part) {
      bodies.push(body);
      body = Buffer.alloc(0);
    }
    body = Buffer.concat([body, bytes]);
  }
  bodies.push(body);
  const header = (index: number): Buffer => Buffer.of(5, CONCATENATED, 3, reference, bodies.length, index + 1);
  return { dataCoding, parts: bodies.map((bytes, index) => Buffer.concat([header(index), bytes])) };
}

/** Puts the parts of arriving messages together, in whatever order they come. */
export class Reassembly {
  readonly #unfinished = new Map<string, Map<number, string>>();

  /** The whole text, once this part completes it. */
  add({
    source_addr: sender = '',
    short_message: content,
  }: Pick<Pdu, 'source_addr' | 'short_message'>): string | undefined {
    const text = content?.message.toString() ?? '';
    const element = content?.udh?.find(([id]) => id === CONCATENATED || id === CONCATENATED_16);
    if (!element) return text;

    const [total = 1, number = 1] = element.subarray(-2);
    const key = `${sender} ${element.subarray(0, -1).toString('hex')}`;
    const parts = (this.#unfinished.get(key) ?? new Map<number, string>()).set(number, text);
    this.#unfinished.set(key, parts);
    if (parts.size < total) return undefined;
    this.#unfinished.delete(key);
    return Array.from({ length: total }, (_, index) => parts.get(index + 1)).join('');
  }
}
