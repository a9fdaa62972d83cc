import { connect, type Socket } from 'node:net';
import { CellrigError, codeOf, labClock, messageOf, type Context, type Endpoint } from '@cellrig/core';

/** Seconds for the supervisor to see a program's death, which says more than the broken connection that it causes. */
const DEATH_NOTICE = 0.25;

/** Consumes a protocol's bytes. A new connection gets a new one. */
export interface Reader {
  push(chunk: Buffer): void;
}

/** One TCP connection, from its opening to its end. */
export class Session<R extends Reader> {
  readonly #socket: Socket;
  readonly #waiting = new Set<() => void>();
  #ended: string | undefined;

  constructor(
    { addr, port }: Endpoint,
    readonly reader: R,
  ) {
    this.#socket = connect({ host: addr, port, noDelay: true })
      .on('data', (chunk) => {
        reader.push(chunk);
        this.#wake();
      })
      .on('error', (error) => this.close(codeOf(error) === 'ECONNREFUSED' ? 'nothing listens there' : error.message))
      .on('close', () => this.close('the connection was closed'));
  }

  isOpen(): boolean {
    return this.#ended === undefined;
  }

  send(data: Buffer | string): void {
    if (this.isOpen()) this.#socket.write(data);
  }

  /** Resolves with the first thing that `take` finds in the reader. */
  receive<T>(take: (reader: R) => T | undefined, timeout: number): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(look);
        reject(new CellrigError('timeout', `no answer in ${timeout} s`));
      }, timeout * 1000);
      const look = (): void => {
        const found = take(this.reader);
        if (found === undefined && this.isOpen()) return;
        clearTimeout(timer);
        this.#waiting.delete(look);
        if (found === undefined) reject(new Error(this.#ended));
        else resolve(found);
      };
      this.#waiting.add(look);
      look();
    });
  }

  close(reason = 'the connection was given up'): void {
    this.#ended ??= reason;
    this.#socket.destroy();
    this.#wake();
  }

  #wake(): void {
    for (const look of this.#waiting) look();
  }
}

/** A client's way to a daemon. It opens on first use, opens again after a restart, and ends with the test. */
export class Connection<R extends Reader> {
  #session: Session<R> | undefined;

  constructor(
    private readonly context: Context,
    /** For messages: `CTRL of osmo-bsc`. */
    private readonly name: string,
    private readonly endpoint: Endpoint,
    private readonly newReader: () => R,
  ) {
    context.defer(() => this.close());
  }

  /** Runs an exchange. `what` names it in a failure. */
  async use<T>(what: string, exchange: (session: Session<R>) => Promise<T>): Promise<T> {
    if (!this.#session?.isOpen()) this.#session = new Session(this.endpoint, this.newReader());
    try {
      return await exchange(this.#session);
    } catch (cause) {
      const broken = !(cause instanceof CellrigError);
      if (broken && !this.context.signal.aborted) await this.context.sleep(DEATH_NOTICE * labClock.speed);
      const where = `${this.name} at ${this.endpoint.addr}:${this.endpoint.port}`;
      throw new CellrigError(broken ? 'device' : cause.code, `${where}: ${what}: ${messageOf(cause)}`, { cause });
    }
  }

  close(): void {
    this.#session?.close();
  }
}
