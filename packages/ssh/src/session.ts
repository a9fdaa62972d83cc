import { finished, PassThrough, type Readable } from 'node:stream';
import { messageOf, type Exit } from '@cellrig/core';
import type { Client, ClientChannel } from 'ssh2';
import { GROUP_LINE, LAUNCHER, STARTED } from './shell.js';

/** Milliseconds that the output of a program that has ended waits for a reader. */
const READER_TIME = 500;
const ATTEMPTS = 5;
const CLOSED_EARLY = /^(Unable to exec|Channel is not open)$/;

const endOf = (stream: Readable): Promise<unknown> =>
  new Promise((resolve) => finished(stream, { writable: false }, resolve));

/** One SSH channel with the launcher at its far end, which later becomes the program. */
export class Session {
  readonly stdout = new PassThrough();
  readonly stderr = new PassThrough();
  /** Settles when the channel has closed and its output is passed on. Both fields are null if no status came. */
  readonly closed: Promise<Exit>;
  #unread = Buffer.alloc(0);
  #isClosed = false;
  #wake = (): void => undefined;

  readonly #collect = (chunk: Buffer): void => {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    this.#wake();
  };

  private constructor(readonly channel: ClientChannel) {
    let exit: Exit = { code: null, signal: null };
    channel.on('exit', (code: number | null, signal?: string) => (exit = { code, signal: signal ?? null }));
    channel.on('error', () => undefined);
    channel.on('data', this.#collect);
    channel.stderr.pipe(this.stderr);
    const stderrEnded = endOf(channel.stderr);
    this.closed = new Promise((resolve) => {
      channel.once('close', () => {
        this.#isClosed = true;
        this.#wake();
        void stderrEnded.then(() => resolve(exit));
      });
    });
  }

  /**
   * Dropbear from 2022.82 to 2024.85 closes a new channel if another session's program ends before the command has
   * arrived. The launcher does nothing until it is told to, so it is safe to ask again.
   */
  static async open(client: Client): Promise<Session> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await new Promise((resolve, reject) => {
          client.exec(LAUNCHER, (error, channel) => (error ? reject(error) : resolve(new Session(channel))));
        });
      } catch (error) {
        if (attempt === ATTEMPTS || !CLOSED_EARLY.test(messageOf(error))) throw error;
      }
    }
  }

  /** The launcher's process group. Whatever the login's start-up files print before it is dropped. */
  async group(): Promise<number> {
    const greeting: string[] = [];
    for (let line; (line = await this.readLine()) !== undefined; greeting.push(line)) {
      const [, group] = GROUP_LINE.exec(line) ?? [];
      if (group) return Number(group);
    }
    const said = `${greeting.join(' ')} ${String(this.stderr.read() ?? '')}`.trim();
    throw new Error(`the login does not give a POSIX sh${said && `: ${said}`}`);
  }

  async launch(line: string): Promise<void> {
    this.channel.write(line);
    const answer = await this.readLine();
    if (answer !== STARTED) throw new Error(answer ?? `its shell ended: ${String(this.stderr.read() ?? '')}`.trim());
  }

  /** Undefined once the channel has closed. */
  async readLine(): Promise<string | undefined> {
    let end: number;
    while ((end = this.#unread.indexOf('\n')) < 0) {
      if (this.#isClosed) return undefined;
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    const line = this.#unread.toString('utf8', 0, end);
    this.#unread = this.#unread.subarray(end + 1);
    return line;
  }

  /** Like `closed`, and waits until the output has been read: a short program may end before anyone listens. */
  async drained(): Promise<Exit> {
    const exit = await this.closed;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, READER_TIME);
      void Promise.all([this.stdout, this.stderr].map(endOf)).then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
    return exit;
  }

  /** From now on, output goes to `stdout` and not to `readLine`. */
  passOutputOn(): void {
    this.channel.off('data', this.#collect);
    if (this.#unread.length > 0) this.stdout.write(this.#unread);
    this.channel.pipe(this.stdout);
  }
}
