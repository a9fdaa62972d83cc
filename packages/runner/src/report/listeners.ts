import { messageOf } from '@cellrig/core';
import { abortable, withDeadline } from '../context/deadline.js';
import type { RunResult, TestResult } from './results.js';

const PATIENCE_SECONDS = 60;

/** Is told of results as they come, masked and capped. One that throws or rejects fails the run, and does not stop it. */
export interface ResultListener {
  /** For messages. */
  readonly name: string;
  /** A test has ended, and the files have it. A driver's late error tells of it again, as failed and `amended`. */
  test?(result: TestResult, about: { combination: string; suite: string; amended: boolean; final: boolean }): unknown;
  /** Once, when the promises that `test` returned have settled. */
  end?(result: RunResult, runDir: string): unknown;
}

/** Tells listeners, without letting one of them hold up or break the tests. */
export class Listeners {
  readonly #pending = new Map<Promise<unknown>, ResultListener>();
  readonly #failed = new Set<ResultListener>();

  constructor(
    private readonly listeners: readonly ResultListener[],
    private readonly onError: (message: string) => void,
  ) {}

  tell(call: (listener: ResultListener) => unknown): void {
    for (const listener of this.listeners) {
      const telling: Promise<unknown> = new Promise((resolve) => resolve(call(listener)))
        .catch((error: unknown) => this.#fail(listener, `failed: ${messageOf(error)}`))
        .finally(() => this.#pending.delete(telling));
      this.#pending.set(telling, listener);
    }
  }

  /** Waits for what they have been told so far, but not for ever. */
  async settled(hurry: AbortSignal): Promise<void> {
    if (this.#pending.size === 0) return;
    const all = abortable(Promise.all(this.#pending.keys()), hurry).catch(() => undefined);
    await withDeadline(all, PATIENCE_SECONDS, () => undefined);
    const why = hurry.aborted ? 'was not waited for' : `did not finish within ${PATIENCE_SECONDS} s`;
    for (const listener of this.#pending.values()) this.#fail(listener, why);
    this.#pending.clear();
  }

  /** Its first failure speaks for the rest. */
  #fail(listener: ResultListener, what: string): void {
    if (!this.#failed.has(listener)) this.onError(`${listener.name} ${what}`);
    this.#failed.add(listener);
  }
}
