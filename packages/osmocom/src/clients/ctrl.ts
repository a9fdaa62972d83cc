import { CellrigError, type Context, type Endpoint } from '@cellrig/core';
import { Connection } from './connection.js';
import { encodeIpa, IpaDecoder } from './ipa.js';

/** CTRL travels in the IPA stream for Osmocom's extensions, as extension 0. */
const OSMO_STREAM = 0xee;
const CTRL_EXTENSION = 0;

const REPLY_TIMEOUT = 10;
/** Some daemons send traps all the time, and most tests read none. */
const TRAPS_KEPT = 1000;

interface Message {
  readonly verb: string;
  readonly text: string;
}

class CtrlReader {
  readonly replies = new Map<string, Message>();
  readonly traps: string[] = [];
  readonly #decoder = new IpaDecoder();

  push(chunk: Buffer): void {
    for (const { stream, payload } of this.#decoder.push(chunk)) {
      if (stream !== OSMO_STREAM || payload[0] !== CTRL_EXTENSION) continue;
      const [, verb = '', id = '', text = ''] = /^(\S+) (\S+) ?(.*)$/s.exec(payload.toString('utf8', 1)) ?? [];
      if (verb !== 'TRAP') this.replies.set(id, { verb, text });
      else if (this.traps.push(text) > TRAPS_KEPT) this.traps.shift();
    }
  }

  /** A daemon that cannot parse a request answers with the id `err`. */
  takeReply(id: string): Message | undefined {
    const key = this.replies.has(id) ? id : 'err';
    const reply = this.replies.get(key);
    this.replies.delete(key);
    return reply;
  }

  takeTrap(name: string | undefined): string | undefined {
    const index = this.traps.findIndex((trap) => name === undefined || trap.startsWith(`${name} `));
    return index < 0 ? undefined : this.traps.splice(index, 1)[0];
  }
}

const valueIn = (text: string): string => text.replace(/^\S+ ?/, '');

/** A client of Osmocom's control interface, which reads and sets named variables. */
export class Ctrl {
  readonly #connection: Connection<CtrlReader>;
  #lastId = 0;

  constructor(context: Context, program: string, endpoint: Endpoint) {
    this.#connection = new Connection(context, `CTRL of ${program}`, endpoint, () => new CtrlReader());
  }

  getVar(name: string): Promise<string> {
    return this.#request('GET', name);
  }

  async getIntVar(name: string): Promise<number> {
    const value = await this.getVar(name);
    if (/^-?\d+$/.test(value)) return Number(value);
    throw new CellrigError('device', `the CTRL variable ${name} is not a whole number: ${JSON.stringify(value)}`);
  }

  /** Resolves to the daemon's answer, which is often `OK` or the new value. */
  setVar(name: string, value: string | number): Promise<string> {
    return this.#request('SET', name, String(value));
  }

  /** The value of the oldest unread trap of that name, or of any. Traps are collected from the first request on. */
  getTrap(name?: string, timeout = REPLY_TIMEOUT): Promise<string> {
    return this.#connection.use(`TRAP ${name ?? 'of any name'}`, async (session) =>
      valueIn(await session.receive((reader) => reader.takeTrap(name), timeout)),
    );
  }

  /** The next request connects again. */
  disconnect(): void {
    this.#connection.close();
  }

  #request(verb: 'GET' | 'SET', name: string, value?: string): Promise<string> {
    // The value stays out of messages: it may be a subscriber's key.
    return this.#connection.use(`${verb} ${name}`, async (session) => {
      if (!/^\S+$/.test(name)) throw new CellrigError('invalid', 'the name of a variable is one word');
      const id = String(++this.#lastId);
      const request = [verb, id, name, ...(value === undefined ? [] : [value])].join(' ');
      const payload = Buffer.concat([Buffer.of(CTRL_EXTENSION), Buffer.from(request)]);
      session.send(encodeIpa({ stream: OSMO_STREAM, payload }));
      const reply = await session.receive((reader) => reader.takeReply(id), REPLY_TIMEOUT);
      if (reply.verb !== `${verb}_REPLY`) throw new CellrigError('rejected', reply.text);
      return valueIn(reply.text);
    });
  }
}
