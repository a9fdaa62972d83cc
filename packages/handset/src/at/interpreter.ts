import { labClock } from '@cellrig/core';
import type { Log } from '../errors.js';
import { Refusal, Setting, oneOf, type Commands, type DataLine, type DataUser, type Terminal } from './command.js';
import { parseCommands } from './syntax.js';

const SUBMIT = '\x1a';
const CANCEL = '\x1b';
/** Far more than the longest command, a PDU of 176 octets in hexadecimal. */
const MAX_INPUT = 4096;
/** Longer than the half second at which terminals ask for the state of a call that is being set up. */
const PATIENCE_MS = 700;

const framed = (text: string): string => `\r\n${text}\r\n`;

/** Reads command lines and writes their results (V.250 5.2 and 5.7). Text here is one character for each octet. */
export class Interpreter implements Terminal {
  readonly #errorFormat = new Setting('+CMEE', [0, 1, 2]);
  readonly #commands = new Map<string, Commands[string]>();
  #write: ((text: string) => void) | undefined;
  #echo = true;
  #input = '';
  #busy = false;
  #held: string[] = [];
  #patience: NodeJS.Timeout | undefined;
  #awaitingPdu: ((pdu: string | undefined) => void) | undefined;
  #online: DataUser | undefined;

  constructor(private readonly log: Log) {
    this.define({
      E: { run: ([on]) => void (this.#echo = oneOf(on, [0, 1]) === 1) },
      // Results are always sent, and as words.
      Q: { run: ([quiet]) => void oneOf(quiet, [0]) },
      V: { run: ([verbose]) => void oneOf(verbose, [1]) },
      // TCP has no circuit that tells of a carrier.
      '&C': { run: ([mode]) => void oneOf(mode, [0, 1]) },
      '+CMEE': this.#errorFormat,
    });
  }

  define(commands: Commands): void {
    for (const [name, command] of Object.entries(commands)) this.#commands.set(name, command);
  }

  /** Starts to serve a terminal. What was meant for an earlier one is dropped. */
  attach(write: (text: string) => void): void {
    this.detach();
    this.#write = write;
  }

  detach(): void {
    this.#write = undefined;
    this.#input = '';
    this.#online?.lost();
    this.#awaitingPdu?.(undefined);
    this.#awaitingPdu = undefined;
    this.#release();
  }

  receive(text: string): void {
    if (this.#online) return this.#online.receive(Buffer.from(text, 'latin1'));
    if (this.#echo) this.#write?.(text);
    this.#input = (this.#input + text).slice(-MAX_INPUT);
    this.#advance();
  }

  notify(text: string): void {
    this.#held.push(text);
    if (!this.#occupied) this.#send(this.#release());
  }

  notifyAfterResult(text: string): void {
    this.#held.push(text);
    this.#patience ??= labClock.setTimeout(() => this.#occupied || this.#send(this.#release()), PATIENCE_MS).unref();
  }

  prompt(): Promise<string | undefined> {
    this.#write?.('\r\n> ');
    return new Promise((resolve) => {
      this.#awaitingPdu = resolve;
      this.#advance();
    });
  }

  goOnline(user: DataUser): DataLine {
    this.#online = user;
    return {
      write: (data) => this.#online === user && this.#write?.(Buffer.from(data).toString('latin1')),
      hangUp: () => {
        if (this.#online !== user) return;
        this.#online = undefined;
        this.#send(['NO CARRIER', ...this.#release()]);
      },
    };
  }

  get #occupied(): boolean {
    return this.#busy || this.#online !== undefined;
  }

  #advance(): void {
    if (this.#awaitingPdu) {
      const end = this.#input.split('').findIndex((character) => character === SUBMIT || character === CANCEL);
      if (end < 0) return;
      const pdu = this.#take(end);
      this.log(`AT < ${pdu.slice(0, -1)}`);
      this.#awaitingPdu(pdu.endsWith(SUBMIT) ? pdu.slice(0, -1).trim() : undefined);
      this.#awaitingPdu = undefined;
    }
    while (!this.#occupied && this.#input.includes('\r')) {
      // 5.2.1: whatever comes before the prefix is noise.
      const body = /at(.*)\r/is.exec(this.#take(this.#input.indexOf('\r')))?.[1];
      if (body !== undefined) void this.#execute(body);
    }
  }

  #take(last: number): string {
    const taken = this.#input.slice(0, last + 1);
    this.#input = this.#input.slice(last + 1);
    return taken;
  }

  async #execute(body: string): Promise<void> {
    const asker = this.#write;
    const lines: string[] = [];
    this.#busy = true;
    this.log(`AT < AT${body}`);
    try {
      const invocations = parseCommands(body);
      if (!invocations) throw Refusal.plain('ERROR');
      for (const { name, form, values } of invocations) {
        const handler = this.#commands.get(name)?.[form];
        if (!handler) throw Refusal.plain('ERROR');
        const answer = [(await handler(values)) ?? []].flat();
        if (answer.length > 0) lines.push(answer.join('\r\n'));
        // V.250 6.3.1: the rest of the line is ignored.
        if (this.#online) break;
      }
      lines.push(this.#online ? 'CONNECT' : 'OK');
    } catch (error) {
      if (!(error instanceof Refusal)) this.log(`AT${body} failed: ${String(error)}`);
      lines.push(Refusal.of(error).results[this.#errorFormat.value]);
    }
    this.#busy = false;
    this.#send([...(asker === this.#write ? lines : []), ...(this.#online ? [] : this.#release())]);
    if (this.#online) this.#input = '';
    this.#advance();
  }

  #release(): string[] {
    clearTimeout(this.#patience);
    this.#patience = undefined;
    return this.#held.splice(0);
  }

  /** In one write, so that the terminal has read all of it before it sends its next command. */
  #send(lines: readonly string[]): void {
    if (!this.#write || lines.length === 0) return;
    for (const line of lines) this.log(`AT > ${line.replaceAll('\r\n', ' ')}`);
    this.#write(lines.map(framed).join(''));
  }
}
