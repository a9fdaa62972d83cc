import { labClock } from '@cellrig/core';
import type { Message } from '../codec/message.js';
import { octets, type Octets } from '../codec/octets.js';
import { describeCause, HandsetError } from '../errors.js';
import { Inbox } from '../mm/inbox.js';
import { Cc, CC_CAUSES, Element, refusalCauseOf } from './messages.js';

/** T336 and T337 of TS 24.008 table 11.3. The standard has no timer for hold and retrieve, which get the same. */
const ANSWER_SECONDS = 10;
/** TS 23.014 6: the shortest tone, and the shortest pause after it. */
const TONE_MILLISECONDS = 70;

interface Request {
  readonly name: string;
  readonly type: number;
  readonly confirmation: number;
  readonly refusal?: number;
}

const HOLD = { name: 'HOLD', type: Cc.HOLD, confirmation: Cc.HOLD_ACKNOWLEDGE, refusal: Cc.HOLD_REJECT };
const RETRIEVE = {
  name: 'RETRIEVE',
  type: Cc.RETRIEVE,
  confirmation: Cc.RETRIEVE_ACKNOWLEDGE,
  refusal: Cc.RETRIEVE_REJECT,
};
const START = {
  name: 'START DTMF',
  type: Cc.START_DTMF,
  confirmation: Cc.START_DTMF_ACKNOWLEDGE,
  refusal: Cc.START_DTMF_REJECT,
};
const STOP = { name: 'STOP DTMF', type: Cc.STOP_DTMF, confirmation: Cc.STOP_DTMF_ACKNOWLEDGE };
const ANSWERS = [HOLD, RETRIEVE, START, STOP].flatMap(({ confirmation, refusal }: Request) => [confirmation, refusal]);

const pause = (): Promise<void> => new Promise((resolve) => labClock.setTimeout(resolve, TONE_MILLISECONDS));

/** What a phone asks of the network in an active call: hold (TS 24.083 2) and DTMF (TS 24.008 5.5.7). One at a time. */
export class Requests {
  held = false;
  readonly #answers = new Inbox<Message>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly send: (type: number, body: Octets) => void,
    private readonly heldChanged: () => void,
  ) {}

  /** False for a message that answers no request. */
  take(message: Message): boolean {
    if (!ANSWERS.includes(message.type)) return false;
    this.#answers.push(message);
    return true;
  }

  end(reason: HandsetError): void {
    this.#answers.fail(reason);
  }

  setHeld(held: boolean): Promise<void> {
    return this.#inTurn(async () => {
      if (held === this.held) throw new HandsetError('invalid', `the call is ${held ? 'already' : 'not'} on hold`);
      await this.#ask(held ? HOLD : RETRIEVE);
      this.held = held;
      this.heldChanged();
    });
  }

  sendDtmf(digits: string): Promise<void> {
    return this.#inTurn(async () => {
      if (!/^[0-9*#A-D]+$/.test(digits))
        throw new HandsetError('invalid', `${JSON.stringify(digits)} is no series of the DTMF digits 0123456789*#ABCD`);
      if (this.held) throw new HandsetError('invalid', 'the call is on hold');
      for (const digit of digits) {
        await this.#ask(START, octets(Element.KEYPAD, digit.charCodeAt(0)));
        await pause();
        await this.#ask(STOP);
        await pause();
      }
    });
  }

  #inTurn(procedure: () => Promise<void>): Promise<void> {
    const result = this.#turn.then(procedure);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #ask({ name, type, confirmation, refusal }: Request, body: Octets = octets()): Promise<void> {
    this.#answers.clear();
    this.send(type, body);
    const answer = await this.#answers.expect(`answer to ${name}`, ANSWER_SECONDS, (message) =>
      message.type === confirmation || message.type === refusal ? message : undefined,
    );
    if (answer.type === confirmation) return;
    const cause = refusalCauseOf(answer);
    const why = cause === undefined ? '' : ` with cause ${describeCause(CC_CAUSES, cause)}`;
    throw new HandsetError('rejected', `the network rejected ${name}${why}`, cause);
  }
}
