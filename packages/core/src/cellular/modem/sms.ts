import type { Context } from '../../interfaces/context.js';

/** A short message that a test sends and then waits for. */
export class Sms {
  readonly #from: string | undefined;
  readonly #to: string | undefined;

  constructor(
    srcMsisdn: string | undefined,
    dstMsisdn: string | undefined,
    readonly msg: string,
  ) {
    this.#from = srcMsisdn;
    this.#to = dstMsisdn;
  }

  /** A message that no other in the test can be mistaken for. */
  static unique(context: Context, from?: string, to?: string, ...tokens: string[]): Sms {
    const serial = ++context.shared('sms serial', () => ({ last: 0 })).last;
    const parts = [`SMS ${serial}`, ...tokens, from && `from ${from}`, to && `to ${to}`];
    return new Sms(from, to, parts.filter(Boolean).join(', '));
  }

  srcMsisdn(): string | undefined {
    return this.#from;
  }

  dstMsisdn(): string | undefined {
    return this.#to;
  }

  matches(msg: string): boolean {
    return this.msg === msg;
  }

  toString(): string {
    return this.msg;
  }
}
