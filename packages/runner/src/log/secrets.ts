import { MASK, scalars, type Tree } from '@cellrig/core/internal';

/** Masking anything shorter would riddle the logs with holes, and so give the secret away. */
const SHORTEST = 4;

/** The texts that no log or report may show. */
export class Secrets {
  readonly #patterns = new Set<string>();
  #regex: RegExp | undefined;

  add(secret: string): void {
    if (secret.length < SHORTEST) return;
    // Programs print keys in either case, and often byte by byte.
    const isKey = /^([0-9a-f]{2}){8,}$/i.test(secret);
    this.#patterns.add(isKey ? secret.replace(/..(?!$)/g, '$&[ :]?') : secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    this.#regex = undefined;
  }

  addFrom(tree: Tree): void {
    for (const [, { text, secret }] of scalars(tree)) if (secret) this.add(text);
  }

  mask(text: string): string {
    if (this.#patterns.size === 0) return text;
    this.#regex ??= new RegExp([...this.#patterns].sort((a, b) => b.length - a.length).join('|'), 'gi');
    return text.replace(this.#regex, MASK);
  }

  /** A copy of plain data with every text in it masked. */
  maskAll<T>(data: T): T {
    const masked = JSON.stringify(data, (_, value: unknown) => {
      if (typeof value === 'string') return this.mask(value);
      return typeof value === 'bigint' ? String(value) : value;
    });
    return JSON.parse(masked) as T;
  }
}
