import { MASK, scalars, type Tree } from '@cellrig/core/internal';
import { spellingsOf } from './spellings.js';

/** Masking anything shorter would riddle the logs with holes, and so give the secret away. */
const SHORTEST = 4;
/** Of a secret with several lines. Shorter ones, such as `}` or `true`, tell nothing. */
const SHORTEST_LINE = 6;
const KEY_DIGITS = 32;
const KEY = /^[0-9a-f]{32}$/i;
/** Programs print keys in either case, and often byte by byte. */
const HEX_RUN = /[0-9a-f][0-9a-f :]{31,}/gi;

/** The texts that no log or report may show. */
export class Secrets {
  /** SIM keys are looked up rather than searched for, so that a hundred phones cost no more than one. */
  readonly #keys = new Set<string>();
  /** Longest first, since one may contain another. */
  #others: { readonly secret: string; readonly spellings: RegExp }[] = [];

  add(secret: string): void {
    if (KEY.test(secret)) this.#keys.add(secret.toLowerCase());
    else if (secret.length >= SHORTEST && !this.#others.some((other) => other.secret === secret)) {
      const added = { secret, spellings: spellingsOf(secret) };
      this.#others = [...this.#others, added].sort((a, b) => b.secret.length - a.secret.length);
      // Output is logged line by line, and inspect() breaks a text at its line feeds.
      for (const line of secret.split(/\s*\n\s*/)) if (line.length >= SHORTEST_LINE) this.add(line);
    }
  }

  addFrom(tree: Tree): void {
    for (const [, { text, secret }] of scalars(tree)) if (secret) this.add(text);
  }

  mask(text: string): string {
    const withoutKeys = this.#keys.size === 0 ? text : text.replace(HEX_RUN, (run) => this.#maskKeys(run));
    return this.#others.reduce((masked, { spellings }) => masked.replace(spellings, MASK), withoutKeys);
  }

  #maskKeys(run: string): string {
    const digits = run.replace(/[ :]/g, '').toLowerCase();
    const found = new Set<string>();
    for (let at = 0; at + KEY_DIGITS <= digits.length; at++) {
      const candidate = digits.slice(at, at + KEY_DIGITS);
      if (this.#keys.has(candidate)) found.add(candidate);
    }
    const spellings = [...found].map((key) => key.replace(/.(?!$)/g, '$&[ :]?'));
    return found.size === 0 ? run : run.replace(new RegExp(spellings.join('|'), 'gi'), MASK);
  }
}
