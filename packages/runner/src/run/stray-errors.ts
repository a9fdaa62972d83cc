import { AsyncLocalStorage } from 'node:async_hooks';
import { codeOf, messageOf, type Context, type Logger } from '@cellrig/core';

interface Origin {
  readonly context: Context;
  readonly onLate: (error: unknown) => void;
}

/** Drivers share the runner's process. An error that one of them lets escape fails its own test and nothing else. */
export class StrayErrors {
  readonly #origin = new AsyncLocalStorage<Origin>();
  readonly #running = new Set<Origin>();

  /** `onOrphan` gets the errors that no test can answer for. */
  constructor(
    private readonly log: Logger,
    private readonly onOrphan: (message: string) => void,
  ) {
    // Node raises an unhandled rejection as this event too.
    process.on('uncaughtException', this.#caught);
  }

  /** `onLate` gets what escapes once the test is over, during its clean-ups or at any time after them. */
  async within<T>(context: Context, onLate: Origin['onLate'], work: () => Promise<T>): Promise<T> {
    const origin = { context, onLate };
    this.#running.add(origin);
    try {
      return await this.#origin.run(origin, work);
    } finally {
      this.#running.delete(origin);
    }
  }

  close(): void {
    process.off('uncaughtException', this.#caught);
  }

  readonly #caught = (error: unknown): void => {
    const origin = this.#origin.getStore();
    const suspects = origin ? [origin] : [...this.#running];
    const details = (error instanceof Error ? error.stack : undefined) ?? messageOf(error);
    for (const { context, onLate } of suspects) {
      if (!context.signal.aborted) context.fail(error);
      else if (error !== context.signal.reason && !isCancellation(error)) onLate(error);
      else this.log.dbg(`the end of a test cut a driver short: ${details}`);
    }
    if (suspects.length > 0) return;
    if (isCancellation(error)) this.log.dbg(`the end of a test cut a driver short: ${details}`);
    else this.onOrphan(`between tests, a plugin threw: ${details}`);
  };
}

/** The end of a test rejects whatever its drivers still wait for. That is no fault of theirs. */
function isCancellation(error: unknown): boolean {
  return ['interrupted', 'ABORT_ERR'].includes(codeOf(error) ?? '') || (error as Error | null)?.name === 'AbortError';
}
