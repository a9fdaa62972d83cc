import type { Message } from '../codec/message.js';
import { octets, type Octets } from '../codec/octets.js';
import { dropIfMalformed, type Log } from '../errors.js';
import { Inbox } from './inbox.js';

/** What a transaction needs of the connection that carries it. */
export interface Carrier {
  readonly log: Log;
  /** Resolves if and when the connection has a traffic channel in a speech mode. */
  readonly speech: Promise<void>;
  send(message: Message): void;
  remove(transaction: Transaction): void;
}

/** An MM connection: the messages of one call, one short message or one USSD dialogue. */
export class Transaction {
  readonly inbox = new Inbox<Message>();

  constructor(
    readonly carrier: Carrier,
    readonly protocol: number,
    /** As the phone sends it: with the flag set if the network began the transaction. */
    readonly id: number,
  ) {}

  send(type: number, ...body: (number | Octets)[]): void {
    this.carrier.send({ protocol: this.protocol, transaction: this.id, type, body: octets(...body) });
  }

  /** Waits for a message that `pick` makes something of. Those that it finds malformed are dropped. */
  expect<Result>(what: string, seconds: number, pick: (message: Message) => Result | undefined): Promise<Result> {
    return this.inbox.expect(what, seconds, (message) => {
      let result: Result | undefined;
      dropIfMalformed(this.carrier.log, 'message', () => (result = pick(message)));
      return result;
    });
  }

  close(): void {
    this.carrier.remove(this);
  }
}
