import { Malformed } from '../errors.js';

export type Octets = Uint8Array;

/** Joins single octets and runs of them. */
export function octets(...parts: readonly (number | ArrayLike<number>)[]): Octets {
  const runs = parts.map((part) => (typeof part === 'number' ? [part] : part));
  const joined = new Uint8Array(runs.reduce((size, run) => size + run.length, 0));
  let at = 0;
  for (const run of runs) {
    joined.set(run, at);
    at += run.length;
  }
  return joined;
}

/** A value behind its length. */
export function lv(value: Octets): Octets {
  return octets(value.length, value);
}

/** A value behind its identifier and length. */
export function tlv(tag: number, value: Octets): Octets {
  return octets(tag, lv(value));
}

export function uint(value: number, size: number): Octets {
  return new Uint8Array(size).map((_, index) => Math.floor(value / 256 ** (size - 1 - index)) % 256);
}

export function hex(value: Octets): string {
  return Buffer.from(value).toString('hex');
}

export function same(a: Octets, b: Octets): boolean {
  return Buffer.compare(a, b) === 0;
}

/** As long as `a`. */
export function xor(a: Octets, b: Octets): Octets {
  return a.map((octet, index) => octet ^ (b[index] ?? 0));
}

/** Reads from front to back. Reading past the end throws `Malformed`, so no decoder checks a length itself. */
export class Reader {
  readonly #data: Octets;
  #at = 0;

  constructor(data: Octets) {
    this.#data = data;
  }

  get remaining(): number {
    return this.#data.length - this.#at;
  }

  take(count: number): Octets {
    return this.#data.subarray(this.#advance(count), this.#at);
  }

  octet(): number {
    return this.#data[this.#advance(1)] ?? 0;
  }

  uint(size: number): number {
    let value = 0;
    for (let count = 0; count < size; count++) value = value * 256 + this.octet();
    return value;
  }

  lv(): Octets {
    return this.take(this.octet());
  }

  rest(): Octets {
    return this.take(this.remaining);
  }

  /**
   * The optional elements up to the end, by identifier (TS 24.007 11.2.4). Those of one octet are listed under their
   * high nibble. `fixed` gives the size of values that have no length octet, which only the message's table can tell.
   */
  optional(fixed: Readonly<Record<number, number>> = {}): ReadonlyMap<number, Octets> {
    const elements = new Map<number, Octets>();
    while (this.remaining > 0) {
      const tag = this.octet();
      const [key, value] = tag & 0x80 ? [tag & 0xf0, octets(tag & 0x0f)] : [tag, this.take(fixed[tag] ?? this.octet())];
      // TS 24.008 8.6.3: of repeated elements, the first counts.
      if (!elements.has(key)) elements.set(key, value);
    }
    return elements;
  }

  /** Returns the offset from before. */
  #advance(count: number): number {
    if (count > this.remaining)
      throw new Malformed(`${count} octets are needed at offset ${this.#at}, and ${this.remaining} are left`);
    this.#at += count;
    return this.#at - count;
  }
}
