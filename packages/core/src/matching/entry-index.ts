import { factsOf } from '../tree/match.js';
import type { Mapping } from '../tree/tree.js';

/** Finds the entries that match a request without comparing it with each: per fact, a bit for every entry. */
export class EntryIndex {
  readonly #size: number;
  readonly #entriesWith = new Map<string, number[]>();
  readonly #bits = new Map<string, Uint32Array>();

  constructor(entries: readonly Mapping[]) {
    this.#size = entries.length;
    entries.forEach((entry, index) => {
      for (const { id } of factsOf(entry)) {
        const known = this.#entriesWith.get(id);
        if (known) known.push(index);
        else this.#entriesWith.set(id, [index]);
      }
    });
  }

  /** For each request, the indices of its matches, ascending. Requests that are alike get the same list. */
  candidates(requests: readonly Mapping[]): (readonly number[])[] {
    const known = new Map<string, number[]>();
    return requests.map((request) => {
      const facts = factsOf(request).map(({ id }) => id);
      const key = facts.join('\n');
      const found = known.get(key) ?? this.#having(facts);
      known.set(key, found);
      return found;
    });
  }

  #having(facts: readonly string[]): number[] {
    const common = this.#emptySet().fill(0xffffffff);
    for (const fact of facts) this.#bitsOf(fact).forEach((word, at) => (common[at] = (common[at] ?? 0) & word));
    const found: number[] = [];
    for (let index = 0; index < this.#size; index++) {
      if ((common[index >>> 5] ?? 0) & (1 << (index & 31))) found.push(index);
    }
    return found;
  }

  #bitsOf(fact: string): Uint32Array {
    let bits = this.#bits.get(fact);
    if (!bits) {
      bits = this.#emptySet();
      for (const index of this.#entriesWith.get(fact) ?? [])
        bits[index >>> 5] = (bits[index >>> 5] ?? 0) | (1 << (index & 31));
      this.#bits.set(fact, bits);
    }
    return bits;
  }

  #emptySet(): Uint32Array {
    return new Uint32Array(Math.ceil(this.#size / 32));
  }
}
