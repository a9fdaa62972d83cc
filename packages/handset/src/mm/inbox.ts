import { labClock } from '@cellrig/core';
import { HandsetError } from '../errors.js';

/** Lets a procedure be written as a sequence of waits: it holds what has arrived until its one reader asks. */
export class Inbox<Item> {
  readonly #items: Item[] = [];
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  get awaited(): boolean {
    return this.#wake !== undefined;
  }

  push(item: Item): void {
    if (this.#failure) return;
    this.#items.push(item);
    this.#wake?.();
  }

  /** Nothing more will come. The reader gets the failure after the items that it has yet to read. */
  fail(failure: Error): void {
    this.#failure ??= failure;
    this.#wake?.();
  }

  clear(): void {
    this.#items.length = 0;
  }

  /** Skips items until `pick` makes something of one. `what` completes "no … within". */
  async expect<Result>(what: string, seconds: number, pick: (item: Item) => Result | undefined): Promise<Result> {
    let timeout: HandsetError | undefined;
    const expire = (): void => {
      timeout = new HandsetError('timeout', `the network sent no ${what} within ${seconds} s`);
      this.#wake?.();
    };
    const timer = Number.isFinite(seconds) ? labClock.setTimeout(expire, seconds * 1000) : undefined;
    try {
      for (;;) {
        for (let item = this.#items.shift(); item !== undefined; item = this.#items.shift()) {
          const result = pick(item);
          if (result !== undefined) return result;
        }
        const failure = this.#failure ?? timeout;
        if (failure) throw failure;
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    } finally {
      this.#wake = undefined;
      clearTimeout(timer);
    }
  }
}
