import { labClock } from '@cellrig/core';
import { encodeNumber } from '../codec/number.js';
import { tlv } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import type { Transaction } from '../mm/transaction.js';
import { Call, type CallInfo } from './call.js';
import { Cc, CcCause, decodeSetup, Element, encodeCause } from './messages.js';

/** TS 22.101 10.1.1 */
export const EMERGENCY_NUMBERS: readonly string[] = ['112', '911'];

export interface CallsUser {
  open(service: 'call' | 'emergency'): Promise<Transaction>;
  changed(call: CallInfo): void;
  /** Whether there is a call to speak in. */
  connected(connected: boolean): void;
}

/** The calls of one phone. It has two at most, and one of them is then waiting or on hold. */
export class Calls {
  readonly #calls = new Map<number, Call>();

  constructor(
    private readonly user: CallsUser,
    private readonly emergencySetupDelay: number,
  ) {}

  list(): CallInfo[] {
    return [...this.#calls.values()].flatMap(({ info }) => info ?? []);
  }

  dial(number: string): CallInfo {
    encodeNumber(number);
    if (this.#calls.size > 1 || this.#isBusy()) throw new HandsetError('invalid', 'the phone is in a call already');
    const emergency = EMERGENCY_NUMBERS.includes(number);
    const call = this.#add('outgoing', number);
    void call.originate(emergency ? this.#openForEmergency() : this.user.open('call'), emergency);
    return { ...call.identity, state: 'dialing' };
  }

  answer(id: number): void {
    const call = this.#get(id);
    if (this.#isBusy(call)) throw new HandsetError('invalid', 'the other call has to end first, or be put on hold');
    call.answer();
  }

  hangUp(id: number): void {
    this.#get(id).hangUp();
  }

  async hold(id: number): Promise<void> {
    await this.#get(id).requests.setHeld(true);
  }

  async retrieve(id: number): Promise<void> {
    const call = this.#get(id);
    if (this.list().some((other) => other.id !== id && !other.held && other.state !== 'waiting'))
      throw new HandsetError('invalid', 'the other call has to end first, or be put on hold');
    await call.requests.setHeld(false);
  }

  async sendDtmf(id: number, digits: string): Promise<void> {
    await this.#get(id).requests.sendDtmf(digits);
  }

  async accept(transaction: Transaction): Promise<void> {
    const refuse = (cause: number): void =>
      transaction.send(Cc.RELEASE_COMPLETE, tlv(Element.CAUSE, encodeCause(cause)));
    try {
      const setup = await transaction.expect('SETUP', 0, (first) =>
        first.type === Cc.SETUP ? decodeSetup(first) : first.type,
      );
      if (typeof setup === 'number') {
        // TS 24.008 8.3.1
        if (setup !== Cc.RELEASE_COMPLETE) refuse(CcCause.INVALID_TRANSACTION);
      } else if (!setup.speech) refuse(CcCause.INCOMPATIBLE_DESTINATION);
      else if (this.#calls.size > 1) refuse(CcCause.USER_BUSY);
      else {
        const busy = this.#calls.size > 0;
        await this.#add('incoming', setup.caller).terminate(transaction, setup, busy);
      }
    } finally {
      transaction.close();
    }
  }

  async #openForEmergency(): Promise<Transaction> {
    const transaction = await this.user.open('emergency');
    await new Promise<void>((resolve) => labClock.setTimeout(resolve, this.emergencySetupDelay * 1000));
    return transaction;
  }

  /** Whether a call beside this one is not on hold. */
  #isBusy(beside?: Call): boolean {
    return [...this.#calls.values()].some((call) => call !== beside && !call.info?.held);
  }

  #get(id: number): Call {
    const call = this.#calls.get(id);
    if (!call?.info) throw new HandsetError('invalid', `there is no call ${id}`);
    return call;
  }

  #add(direction: CallInfo['direction'], number: string): Call {
    let id = 1;
    while (this.#calls.has(id)) id++;
    const call = new Call({ id, direction, number }, ({ over, info }) => {
      if (over) this.#calls.delete(id);
      this.user.connected(this.list().some(({ state, held }) => state === 'active' && !held));
      if (info) this.user.changed(info);
    });
    this.#calls.set(id, call);
    return call;
  }
}
