import type { Octets } from '../codec/octets.js';
import { Malformed } from '../errors.js';

/** TS 44.060 11: what fills a block after its message. `L` is a bit that equals the padding, and `H` one that differs. */
export const PADDING = 0x2b;

const bitOf = (octet: number, position: number): number => (octet >> (7 - (position & 7))) & 1;

/** Reads what CSN.1 describes (TS 24.007 annex B), highest bit first. Reading past the end throws `Malformed`. */
export class BitReader {
  readonly #data: Octets;
  #at = 0;

  constructor(data: Octets) {
    this.#data = data;
  }

  uint(size: number): number {
    const left = 8 * this.#data.length - this.#at;
    if (size > left) throw new Malformed(`${size} bits are needed at bit ${this.#at}, and ${left} are left`);
    let value = 0;
    for (const end = this.#at + size; this.#at < end; this.#at++)
      value = value * 2 + bitOf(this.#data[this.#at >> 3] ?? 0, this.#at);
    return value;
  }

  flag(): boolean {
    return this.uint(1) === 1;
  }

  flags(count: number): boolean[] {
    return Array.from({ length: count }, () => this.flag());
  }

  octets(count: number): Octets {
    return new Uint8Array(count).map(() => this.uint(8));
  }

  /** `{ L | H }` */
  high(): boolean {
    const padding = bitOf(PADDING, this.#at);
    return this.uint(1) !== padding;
  }

  /** `{ 0 | 1 <field> }`, with the field's size or a function that reads it. */
  optional(size: number): number | undefined;
  optional<Value>(read: () => Value): Value | undefined;
  optional<Value>(field: number | (() => Value)): number | Value | undefined {
    if (!this.flag()) return undefined;
    return typeof field === 'number' ? this.uint(field) : field();
  }

  /** `{ 1 <item> } ** 0` */
  repeated<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (this.flag()) items.push(read());
    return items;
  }
}

export class BitWriter {
  readonly #bits: number[] = [];

  get length(): number {
    return this.#bits.length;
  }

  uint(value: number, size: number): this {
    for (let bit = size - 1; bit >= 0; bit--) this.#bits.push((value >>> bit) & 1);
    return this;
  }

  flag(...values: readonly boolean[]): this {
    for (const value of values) this.#bits.push(Number(value));
    return this;
  }

  append(other: BitWriter): this {
    this.#bits.push(...other.#bits);
    return this;
  }

  /** `{ 0 | 1 <field> }` */
  optional(field: BitWriter | undefined): this {
    return field ? this.flag(true).append(field) : this.flag(false);
  }

  /** As many octets as it takes, filled with zeros; or else `size` octets, filled with padding. */
  finish(size?: number): Octets {
    const data = new Uint8Array(size ?? Math.ceil(this.length / 8)).fill(size === undefined ? 0 : PADDING);
    if (this.length > 8 * data.length) throw new RangeError(`${this.length} bits do not fit ${data.length} octets`);
    this.#bits.forEach((bit, at) => {
      const mask = 0x80 >> (at & 7);
      data[at >> 3] = ((data[at >> 3] ?? 0) & ~mask) | (bit ? mask : 0);
    });
    return data;
  }
}
