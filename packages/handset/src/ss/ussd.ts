import { labClock } from '@cellrig/core';
import type { Message } from '../codec/message.js';
import { lv, octets, Reader, tlv } from '../codec/octets.js';
import { describeCause, HandsetError } from '../errors.js';
import type { Transaction } from '../mm/transaction.js';
import { decodeComponent, encodeComponent, Operation, type Component } from './components.js';

export interface UssdText {
  readonly text: string;
  /** The network waits for the user's answer. */
  readonly open: boolean;
}

export interface UssdUser {
  open(): Promise<Transaction>;
  /** A text that is not the answer to something that the user sent. */
  arrived(text: UssdText): void;
}

/** TS 24.080 3.4 */
const Type = { RELEASE_COMPLETE: 0x2a, FACILITY: 0x3a, REGISTER: 0x3b } as const;
const FACILITY = 0x1c;
/** 3.7.2: phase 2. */
const VERSION = tlv(0x7f, octets(0));
const ANSWER_SECONDS = 30;

/** 4.5 */
const ERRORS = {
  1: 'unknown subscriber',
  13: 'call barred',
  21: 'facility not supported',
  27: 'absent subscriber',
  34: 'system failure',
  35: 'data missing',
  36: 'unexpected data value',
  71: 'unknown alphabet',
  72: 'USSD busy',
};
const BUSY = 72;

function componentOf({ type, body }: Message): Component | undefined {
  const reader = new Reader(body);
  const facility = type === Type.FACILITY ? reader.lv() : reader.optional().get(FACILITY);
  return facility && decodeComponent(facility);
}

/** One exchange with the network, from REGISTER to RELEASE COMPLETE. */
interface Dialogue {
  readonly transaction: Transaction;
  /** The id of the network's question that awaits the user's answer. */
  question?: number;
}

/** Unstructured supplementary service data (TS 24.090). A phone has one dialogue at a time. */
export class Ussd {
  #dialogue: Dialogue | undefined;
  /** The user's wait for the network's next text. */
  #pending: { resolve(text: UssdText): void; reject(error: unknown): void; timer?: NodeJS.Timeout } | undefined;

  constructor(private readonly user: UssdUser) {}

  /** Begins a dialogue, or answers the question of the one that is open. */
  async send(text: string): Promise<UssdText> {
    const question = this.#dialogue?.question;
    if (this.#pending || (this.#dialogue && question === undefined))
      throw new HandsetError('invalid', 'another USSD request is still under way');
    const component = encodeComponent(
      question === undefined
        ? { type: 'invoke', id: 1, operation: Operation.PROCESS_REQUEST, text }
        : { type: 'result', id: question, answer: { operation: Operation.REQUEST, text } },
    );
    return new Promise((resolve, reject) => {
      const pending = (this.#pending = { resolve, reject });
      if (this.#dialogue) {
        this.#dialogue.question = undefined;
        this.#dialogue.transaction.send(Type.FACILITY, lv(component));
        return this.#limitWait();
      }
      const begin = (transaction: Transaction): void => {
        transaction.send(Type.REGISTER, tlv(FACILITY, component), VERSION);
        if (this.#pending !== pending) return release(transaction);
        this.#limitWait();
        void this.#follow(transaction);
      };
      this.user.open().then(begin, (error: unknown) => this.#pending === pending && this.#takePending()?.reject(error));
    });
  }

  cancel(reason = new HandsetError('released', 'the USSD request was cancelled')): void {
    if (this.#dialogue) release(this.#dialogue.transaction);
    this.#dialogue?.transaction.inbox.fail(reason);
    this.#dialogue = undefined;
    this.#takePending()?.reject(reason);
  }

  async accept(transaction: Transaction): Promise<void> {
    if (!this.#dialogue && !this.#pending) return this.#follow(transaction);
    try {
      const { id } = await transaction.expect('USSD text', 0, componentOf);
      transaction.send(Type.RELEASE_COMPLETE, tlv(FACILITY, encodeComponent({ type: 'error', id, code: BUSY })));
    } finally {
      transaction.close();
    }
  }

  #limitWait(): void {
    const expire = (): void =>
      this.cancel(new HandsetError('timeout', `the network sent no USSD answer within ${ANSWER_SECONDS} s`));
    if (this.#pending) this.#pending.timer = labClock.setTimeout(expire, ANSWER_SECONDS * 1000);
  }

  #takePending(): { resolve(text: UssdText): void; reject(error: unknown): void } | undefined {
    const pending = this.#pending;
    this.#pending = undefined;
    clearTimeout(pending?.timer);
    return pending;
  }

  async #follow(transaction: Transaction): Promise<void> {
    const dialogue: Dialogue = { transaction };
    this.#dialogue = dialogue;
    try {
      await transaction.expect('USSD text', Infinity, (message) => this.#onMessage(dialogue, message));
    } catch (error) {
      if (this.#dialogue === dialogue) this.#takePending()?.reject(error);
    } finally {
      if (this.#dialogue === dialogue) this.#dialogue = undefined;
      transaction.close();
    }
  }

  /** True when the dialogue is over. */
  #onMessage(dialogue: Dialogue, message: Message): true | undefined {
    const component = componentOf(message);
    const released = message.type === Type.RELEASE_COMPLETE;
    if (component?.type === 'invoke' && !released) {
      const { id, operation, text } = component;
      if (operation === Operation.REQUEST) {
        dialogue.question = id;
        this.#show({ text, open: true });
      } else {
        dialogue.transaction.send(Type.FACILITY, lv(encodeComponent({ type: 'result', id })));
        this.user.arrived({ text, open: false });
      }
      return undefined;
    }

    if (!released) dialogue.transaction.send(Type.RELEASE_COMPLETE);
    if (component?.type === 'error') {
      const error = describeCause(ERRORS, component.code);
      throw new HandsetError('rejected', `the network answered the USSD request with error ${error}`, component.code);
    }
    if (component?.type === 'reject')
      throw new HandsetError('rejected', `the network could not read the USSD request (problem ${component.code})`);
    if (component?.type !== 'result') throw new HandsetError('released', 'the network ended the USSD dialogue');
    // The user may begin the next dialogue as soon as the text shows.
    this.#dialogue = undefined;
    this.#show({ text: component.answer?.text ?? '', open: false });
    return true;
  }

  #show(text: UssdText): void {
    const pending = this.#takePending();
    if (pending) pending.resolve(text);
    else this.user.arrived(text);
  }
}

function release(transaction: Transaction): void {
  transaction.send(Type.RELEASE_COMPLETE);
  transaction.close();
}
