import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf, type Context, type Logger } from '@cellrig/core';

/** Drivers share the runner's process. An error that one of them lets escape fails its own test and nothing else. */
export class StrayErrors {
  readonly #origin = new AsyncLocalStorage<Context>();
  readonly #running = new Set<Context>();

  constructor(private readonly log: Logger) {
    // Node raises an unhandled rejection as this event too.
    process.on('uncaughtException', this.#caught);
  }

  async within<T>(context: Context, work: () => Promise<T>): Promise<T> {
    this.#running.add(context);
    try {
      return await this.#origin.run(context, work);
    } finally {
      this.#running.delete(context);
    }
  }

  close(): void {
    process.off('uncaughtException', this.#caught);
  }

  readonly #caught = (error: Error): void => {
    const origin = this.#origin.getStore();
    const victims = (origin ? [origin] : [...this.#running]).filter(({ signal }) => !signal.aborted);
    for (const context of victims) context.fail(error);
    if (victims.length === 0)
      this.log.dbg(`after its test had ended, a driver threw: ${error.stack ?? messageOf(error)}`);
  };
}
