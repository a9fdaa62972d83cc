import { setMaxListeners } from 'node:events';
import { CellrigError, messageOf, type Logger } from '@cellrig/core';
import { abortable, after, withDeadline } from './deadline.js';
import { attribute, currentOwner, onBehalfOf } from './owner.js';

const CLEANUP_SECONDS = 120;
/** A clean-up that takes long is named after this time, and then again and again. It is more than a program gets to stop. */
const REMINDER_SECONDS = { first: 6, further: 20 };
const HURRIED_CLEANUP_SECONDS = 0.2;
/** Clean-ups may acquire things in their turn, but not for ever. */
const ROUNDS = 3;

interface Cleanup {
  readonly run: () => unknown;
  readonly owner: string | undefined;
}

/** The life of one test: it runs, it is over and cleans up, it is closed. */
export class Lifetime {
  /** All that went wrong, in order. */
  readonly failures: unknown[] = [];
  readonly #over = new AbortController();
  readonly #closed = new AbortController();
  readonly #cleanups: Cleanup[] = [];
  #cleaning: string | undefined;
  #drained = false;

  /** `log` is asked for when there is something to say. */
  constructor(private readonly log: () => Logger | undefined = () => undefined) {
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

  /** The clean-up that is being waited for. */
  get cleaning(): string | undefined {
    return this.#cleaning;
  }

  /** Ends the test as failed. What goes wrong after the end is a consequence, and is only logged. */
  fail(error: unknown): void {
    if (this.signal.aborted) {
      if (error !== this.signal.reason) this.log()?.dbg(`after the end of the test: ${messageOf(error)}`);
      return;
    }
    attribute(error, currentOwner());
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

  defer(run: () => unknown, owner = currentOwner()): void {
    const cleanup = { run, owner };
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

  async #attempt({ run, owner }: Cleanup): Promise<void> {
    const what = owner === undefined ? 'a clean-up' : `the clean-up of ${owner}`;
    const work = Promise.resolve().then(() => onBehalfOf(owner, run));
    const { signal } = this.#closed;
    const stopReminding = this.#remindOf(what);
    try {
      await withDeadline(abortable(work, signal), CLEANUP_SECONDS, () => {
        throw new CellrigError('timeout', `${what} did not finish within ${CLEANUP_SECONDS} s`);
      });
    } catch (error) {
      attribute(error, owner);
      if (signal.aborted) await this.#hurryThrough(work, what);
      else if (error !== this.signal.reason) this.failures.push(error);
    } finally {
      stopReminding();
    }
  }

  /** It is too late to fail the test, but the user must learn in what state the equipment may be. */
  async #hurryThrough(work: Promise<unknown>, what: string): Promise<void> {
    const warn = (how: string): void => this.log()?.err(`warning: ${what} ${how}`);
    const watched = work.catch((error: unknown) => warn(`failed: ${messageOf(error)}`));
    await withDeadline(watched, HURRIED_CLEANUP_SECONDS, () => warn('has not finished, and is not waited for'));
  }

  #remindOf(what: string): () => void {
    let cancel = (): void => undefined;
    const remindAfter = (seconds: number, total: number): void => {
      cancel = after(seconds, () => {
        this.log()?.err(
          `warning: ${what} has not finished after ${total} s, and is given up after ${CLEANUP_SECONDS} s`,
        );
        remindAfter(REMINDER_SECONDS.further, total + REMINDER_SECONDS.further);
      });
    };
    remindAfter(REMINDER_SECONDS.first, REMINDER_SECONDS.first);
    this.#cleaning = what;
    return () => {
      cancel();
      this.#cleaning = undefined;
    };
  }
}
