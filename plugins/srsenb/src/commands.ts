import { CellrigError, type Context, type Process } from '@cellrig/core';

/** The answer to `flush`, or that of a version without it. */
const RECEIPT = /^(Flushed log file buffers|Available commands:)/;

/**
 * Gives commands to srsenb's console, each when the one before is done. Of two lines that arrive together srsenb carries
 * out the first, and leaves the second in its buffer until more input comes.
 */
export class Commands {
  #previous: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: Pick<Context, 'wait'>,
    private readonly srsenb: Pick<Process, 'name' | 'isRunning' | 'stdinWrite' | 'onLine'>,
  ) {}

  give(command: string): Promise<void> {
    const done = this.#previous.then(() => this.#carryOut(command));
    this.#previous = done.catch(() => undefined);
    return done;
  }

  async #carryOut(command: string): Promise<void> {
    const { context, srsenb } = this;
    if (!srsenb.isRunning()) throw new CellrigError('state', `${srsenb.name()} is not running`);
    let isDone = false;
    const stopListening = srsenb.onLine((line) => (isDone ||= RECEIPT.test(line)));
    // Most commands answer nothing.
    srsenb.stdinWrite(`${command};flush\n`);
    await context.wait(`${srsenb.name()} carries out ${command}`, () => isDone).finally(stopListening);
  }
}
