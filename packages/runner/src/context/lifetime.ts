import { setMaxListeners } from 'node:events';
import { CellrigError } from '@cellrig/core';
import { abortable, withDeadline } from './deadline.js';

const CLEANUP_SECONDS = 120;
const HURRIED_CLEANUP_SECONDS = 0.2;
/** Clean-ups may acquire things in their turn, but not for ever. */
const ROUNDS = 3;

/** The life of one test: it runs, it is over and cleans up, it is closed. */
export class Lifetime {
  /** All that went wrong, in order. */
  readonly failures: unknown[] = [];
  readonly #over = new AbortController();
  readonly #closed = new AbortController();
  readonly #cleanups: (() => unknown)[] = [];
  #drained = false;

  constructor() {
    setMaxListeners(0, this.#over.signal, this.#closed.signal);
  }

  /** Aborts when the test is over. */
  get signal(): AbortSignal {
    return this.#over.signal;
  }

  /** What ends a wait that begins now: the end of the test, or for a clean-up the end of those. */
  get current(): AbortSignal {
    return this.signal.aborted ? this.#closed.signal : this.signal;
  }

  /** Ends the test as failed. What goes wrong after the end is a consequence and is dropped. */
  fail(error: unknown): void {
    if (this.signal.aborted) return;
    this.failures.push(error);
    this.#over.abort(error);
  }

  /** From now on nothing starts or waits, not even for a clean-up. */
  hurry(reason: unknown): void {
    this.fail(reason);
    this.#closed.abort(reason);
  }

  requireOpen(): void {
    this.#closed.signal.throwIfAborted();
  }

  defer(cleanup: () => unknown): void {
    // A driver may still have been starting when its test ended.
    if (this.#drained) void this.#attempt(cleanup);
    else this.#cleanups.push(cleanup);
  }

  /** Ends the test and runs its clean-ups, last first. One that fails or hangs does not keep the others from running. */
  async close(): Promise<void> {
    const over = new CellrigError('interrupted', 'the test is over');
    this.#over.abort(over);
    for (let round = 1; this.#cleanups.length > 0; round++) {
      if (round === ROUNDS) this.#closed.abort(over);
      for (const cleanup of this.#cleanups.splice(0).reverse()) await this.#attempt(cleanup);
    }
    this.#closed.abort(over);
    this.#drained = true;
  }

  async #attempt(cleanup: () => unknown): Promise<void> {
    const work = Promise.resolve().then(cleanup);
    const { signal } = this.#closed;
    try {
      await withDeadline(abortable(work, signal), CLEANUP_SECONDS, () => {
        throw new CellrigError('timeout', `a clean-up did not finish within ${CLEANUP_SECONDS} s`);
      });
    } catch (error) {
      if (signal.aborted) await withDeadline(work, HURRIED_CLEANUP_SECONDS, () => undefined).catch(() => undefined);
      else if (error !== this.signal.reason) this.failures.push(error);
    }
  }
}
