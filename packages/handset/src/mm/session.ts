import { labClock } from '@cellrig/core';
import { Protocol, type Message } from '../codec/message.js';
import { HandsetError, type Log } from '../errors.js';
import type { Connection } from '../rr/connection.js';
import { MmCause, rejection } from './causes.js';
import { Inbox } from './inbox.js';
import { decodeMm, mm, type MmMessage } from './messages.js';
import type { Subscriber } from './subscriber.js';
import { Transaction, type Carrier } from './transaction.js';

/** Takes a transaction that the network begins. Its first message is in its inbox. */
export type Acceptor = (transaction: Transaction) => void;

/** TS 24.007 11.2.3.1.3: set in the messages of the side that did not begin the transaction. */
const TI_FLAG = 8;
const TI_VALUES = 7;
/** T3240: how long the network may keep a connection that nothing uses. */
const UNUSED_SECONDS = 10;

/** Mobility management on one RR connection: it answers the common procedures and sorts the rest by transaction. */
export class Session implements Carrier {
  /** The answers to the location update or service request that is under way. */
  readonly replies = new Inbox<MmMessage>();
  readonly speech: Promise<void>;
  readonly closed: Promise<void>;
  /** The network has asked the phone to authenticate. */
  challenged = false;
  readonly #transactions = new Set<Transaction>();
  readonly #unused: NodeJS.Timeout;
  #nextId = 0;
  #onUse: (() => void) | undefined;

  constructor(
    readonly connection: Connection,
    private readonly subscriber: Subscriber,
    private readonly accept: Acceptor,
    readonly log: Log,
  ) {
    this.speech = new Promise((resolve) => connection.once('speech', resolve));
    this.closed = new Promise((resolve) => connection.once('closed', () => resolve()));
    this.#unused = labClock.setInterval(() => {
      if (!this.inUse && !this.replies.awaited)
        connection.release(new HandsetError('timeout', `the network left the channel unused for ${UNUSED_SECONDS} s`));
    }, UNUSED_SECONDS * 1000);

    connection.on('message', (message) => this.#onMessage(message));
    // TS 24.008 4.5.1.1: the start of ciphering accepts a service request.
    connection.on('ciphering', () => this.replies.push({ type: 'service-accepted' }));
    connection.on('smsLinkFailed', () => this.#fail(new HandsetError('released', 'the SMS link failed'), Protocol.SMS));
    connection.once('closed', (reason) => {
      clearInterval(this.#unused);
      this.replies.fail(reason);
      this.#fail(reason);
    });
  }

  get inUse(): boolean {
    return this.#transactions.size > 0 && !this.connection.releasing;
  }

  /** Resolves when the network has either released the connection or begun a transaction on it. */
  decided(): Promise<void> {
    return this.inUse
      ? Promise.resolve()
      : Promise.race([this.closed, new Promise<void>((use) => (this.#onUse = use))]);
  }

  /** Begins a transaction of the phone's. */
  begin(protocol: number): Transaction {
    const candidates = Array.from({ length: TI_VALUES }, (_, offset) => (this.#nextId + offset) % TI_VALUES);
    const id = candidates.find((value) => !this.#find(protocol, value));
    if (id === undefined) throw new HandsetError('invalid', `${TI_VALUES} transactions of this kind are open already`);
    this.#nextId = id + 1;
    return this.#add(protocol, id);
  }

  send(message: Message): void {
    this.connection.send(message);
  }

  remove(transaction: Transaction): void {
    if (this.#transactions.delete(transaction)) this.#unused.refresh();
  }

  #find(protocol: number, id: number): Transaction | undefined {
    return [...this.#transactions].find((open) => open.protocol === protocol && open.id === id);
  }

  #add(protocol: number, id: number): Transaction {
    const transaction = new Transaction(this, protocol, id);
    this.#transactions.add(transaction);
    return transaction;
  }

  #fail(reason: HandsetError, protocol?: number): void {
    for (const transaction of this.#transactions) {
      if (protocol !== undefined && transaction.protocol !== protocol) continue;
      this.#transactions.delete(transaction);
      transaction.inbox.fail(reason);
    }
  }

  #onMessage(message: Message): void {
    this.#unused.refresh();
    const { protocol, transaction } = message;
    if (protocol === Protocol.MM) return transaction === 0 ? this.#onMm(decodeMm(message)) : undefined;

    const id = transaction ^ TI_FLAG;
    const known = this.#find(protocol, id);
    if (known) return known.inbox.push(message);
    // What is left is a late message for a transaction of ours, or has the extended identifier that only GPRS uses.
    if (!(id & TI_FLAG) || (id & ~TI_FLAG) === TI_VALUES) return;
    const offered = this.#add(protocol, id);
    offered.inbox.push(message);
    this.accept(offered);
    this.#onUse?.();
  }

  #onMm(message: MmMessage): void {
    switch (message.type) {
      case 'authenticate':
        this.challenged = true;
        return this.send(this.subscriber.authenticate(message.keySequence, message.rand, message.autn));
      case 'identify':
        return this.send(mm.identityResponse(this.subscriber.identity(message.wanted)));
      case 'reallocate':
        this.subscriber.assign(message.area, message.identity);
        return this.send(mm.reallocationComplete());
      case 'authentication-rejected': {
        const reason = new HandsetError('rejected', 'the network rejected the authentication');
        this.subscriber.forget(reason);
        return this.#fail(reason);
      }
      case 'abort': {
        const reason = rejection('the connection', message.cause);
        this.replies.fail(reason);
        return this.#fail(reason);
      }
      case 'unknown':
        return this.send(mm.status(MmCause.UNKNOWN_MESSAGE));
      case 'information':
        return;
      default:
        this.replies.push(message);
    }
  }
}
