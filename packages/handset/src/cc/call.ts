import { labClock } from '@cellrig/core';
import type { Message } from '../codec/message.js';
import { encodeNumber } from '../codec/number.js';
import { lv, octets, tlv } from '../codec/octets.js';
import { describeCause, HandsetError } from '../errors.js';
import { mm } from '../mm/messages.js';
import type { Transaction } from '../mm/transaction.js';
import { causeOf, Cc, CC_CAUSES, CcCause, Element, encodeCause, SPEECH_BEARER, type Setup } from './messages.js';
import { Requests } from './requests.js';

/** A call as its user sees it. */
export interface CallInfo {
  /** The lowest number from 1 that no other call has (TS 22.030 6.5.5.1). */
  readonly id: number;
  readonly direction: 'outgoing' | 'incoming';
  /** The other party's; empty if withheld. */
  readonly number: string;
  readonly state: 'dialing' | 'alerting' | 'incoming' | 'waiting' | 'active' | 'disconnected';
  /** Set while this phone has an active call on hold. */
  readonly held?: boolean;
  /** Of TS 24.008 10.5.4.11, if the call was cleared with one. */
  readonly cause?: number;
  /** Why the call has ended. */
  readonly reason?: string;
}

/** The states of TS 24.008 5.1.2.1, with their codes of 10.5.4.6. */
const STATES = {
  null: 0,
  pending: 2,
  initiated: 1,
  proceeding: 3,
  delivered: 4,
  confirmed: 9,
  received: 7,
  connecting: 8,
  active: 10,
  disconnecting: 11,
  releasing: 19,
} as const;

/** 10.5.4.4: the auxiliary state of a call on hold. */
const HELD = tlv(0x24, octets(0x88));

type State = keyof typeof STATES;

/** The states that T303, T310, T313, T305 and T308 guard, all with 30 s. */
const GUARDED: readonly State[] = ['initiated', 'proceeding', 'connecting', 'disconnecting', 'releasing'];
const GUARD_SECONDS = 30;

/**
 * How long after ALERTING the phone rings. Tests for real modems count on the caller having been alerted by the time
 * that the other phone rings, and that news has to cross the network first.
 */
const RING_DELAY_SECONDS = 0.3;

/** The call control entity of one call (TS 24.008 5). */
export class Call {
  /** Undefined until the phone rings. */
  info: CallInfo | undefined;
  #state: State = 'pending';
  #transaction: Transaction | undefined;
  #timer: NodeJS.Timeout | undefined;
  #cause: number | undefined;
  readonly #requests = new Requests(
    (type, body) => this.#transaction?.send(type, body),
    () => this.#state === 'active' && this.#show('active'),
  );

  constructor(
    readonly identity: Pick<CallInfo, 'id' | 'direction' | 'number'>,
    private readonly changed: (call: Call) => void,
  ) {}

  get over(): boolean {
    return this.#state === 'null';
  }

  /** For hold and DTMF. */
  get requests(): Requests {
    if (this.#state !== 'active') throw new HandsetError('invalid', `call ${this.identity.id} is not active`);
    return this.#requests;
  }

  async originate(opening: Promise<Transaction>, emergency: boolean): Promise<void> {
    this.#show('dialing');
    try {
      const transaction = await opening;
      if (this.over) {
        // 4.5.1.7
        transaction.carrier.send(mm.serviceAbort());
        transaction.close();
        return;
      }
      if (emergency) transaction.send(Cc.EMERGENCY_SETUP, SPEECH_BEARER);
      else transaction.send(Cc.SETUP, SPEECH_BEARER, tlv(Element.CALLED_NUMBER, encodeNumber(this.identity.number)));
      this.#enter('initiated');
      await this.#follow(transaction);
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
      this.#end(error.message);
    }
  }

  async terminate(transaction: Transaction, { ringAtOnce }: Setup, busy: boolean): Promise<void> {
    transaction.send(
      Cc.CALL_CONFIRMED,
      SPEECH_BEARER,
      busy ? tlv(Element.CAUSE, encodeCause(CcCause.USER_BUSY)) : octets(),
    );
    this.#enter('confirmed');
    void (ringAtOnce ? Promise.resolve() : transaction.carrier.speech).then(() => {
      if (this.#state !== 'confirmed') return;
      transaction.send(Cc.ALERTING);
      this.#enter('received');
      this.#timer = labClock.setTimeout(() => this.#show(busy ? 'waiting' : 'incoming'), RING_DELAY_SECONDS * 1000);
    });
    await this.#follow(transaction);
  }

  answer(): void {
    if (this.#state !== 'received') throw new HandsetError('invalid', `call ${this.identity.id} is not ringing`);
    this.#transaction?.send(Cc.CONNECT);
    this.#enter('connecting');
  }

  hangUp(cause: number = this.#state === 'received' ? CcCause.USER_BUSY : CcCause.NORMAL_CLEARING): void {
    if (this.#state === 'disconnecting' || this.#state === 'releasing') return;
    this.#cause = cause;
    if (!this.#transaction) return this.#end();
    this.#transaction.send(Cc.DISCONNECT, lv(encodeCause(cause)));
    this.#enter('disconnecting');
  }

  async #follow(transaction: Transaction): Promise<void> {
    this.#transaction = transaction;
    try {
      await transaction.expect('call control message', Infinity, (message) => {
        this.#onMessage(transaction, message);
        return this.over ? true : undefined;
      });
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
      this.#end(error.message);
    }
  }

  #onMessage(transaction: Transaction, message: Message): void {
    if (this.#requests.take(message)) return;
    const state = this.#state;
    const calling = state === 'initiated' || state === 'proceeding';
    const auxiliary = this.#requests.held ? HELD : octets();
    const status = (cause: number): void =>
      transaction.send(Cc.STATUS, lv(encodeCause(cause)), 0xc0 | STATES[state], auxiliary);
    switch (message.type) {
      case Cc.CALL_PROCEEDING:
        return state === 'initiated' ? this.#enter('proceeding') : undefined;
      case Cc.ALERTING:
        return calling ? this.#enter('delivered', 'alerting') : undefined;
      case Cc.CONNECT:
        if (!calling && state !== 'delivered') return;
        transaction.send(Cc.CONNECT_ACKNOWLEDGE);
        return this.#enter('active', 'active');
      case Cc.CONNECT_ACKNOWLEDGE:
        return state === 'connecting' ? this.#enter('active', 'active') : undefined;
      case Cc.DISCONNECT:
        this.#cause ??= causeOf(message);
        return state === 'releasing' ? undefined : this.#release();
      case Cc.RELEASE:
      case Cc.RELEASE_COMPLETE:
        this.#cause ??= causeOf(message);
        // 5.4.5: when two RELEASEs cross, neither is answered.
        if (message.type === Cc.RELEASE && state !== 'releasing') transaction.send(Cc.RELEASE_COMPLETE);
        return this.#end();
      case Cc.STATUS_ENQUIRY:
        return status(CcCause.STATUS_RESPONSE);
      case Cc.PROGRESS:
        // 5.5.6: the call has left the network, whose timers no longer apply.
        return calling ? clearTimeout(this.#timer) : undefined;
      case Cc.SETUP:
      case Cc.STATUS:
      case Cc.NOTIFY:
      case Cc.FACILITY:
      case Cc.USER_INFORMATION:
        return;
      default:
        status(CcCause.UNKNOWN_MESSAGE);
    }
  }

  #release(): void {
    this.#transaction?.send(Cc.RELEASE);
    this.#enter('releasing');
  }

  #onTimeout(): void {
    if (this.#state === 'releasing') this.#end();
    else if (this.#state === 'disconnecting') this.#release();
    else this.hangUp(CcCause.TIMER_EXPIRY);
  }

  #enter(state: State, shown?: CallInfo['state']): void {
    this.#state = state;
    clearTimeout(this.#timer);
    if (GUARDED.includes(state)) this.#timer = labClock.setTimeout(() => this.#onTimeout(), GUARD_SECONDS * 1000);
    if (shown) this.#show(shown);
  }

  #show(state: CallInfo['state']): void {
    this.info = { ...this.identity, state, ...(this.#requests.held && { held: true }) };
    this.changed(this);
  }

  #end(failure = 'cleared without a cause'): void {
    if (this.over) return;
    this.#enter('null');
    const cause = this.#cause;
    const reason = cause === undefined ? failure : `cleared with cause ${describeCause(CC_CAUSES, cause)}`;
    this.#requests.end(new HandsetError('released', `the call has ended: ${reason}`));
    this.#transaction?.inbox.fail(new HandsetError('released', reason));
    this.#transaction?.close();
    this.info &&= { ...this.identity, state: 'disconnected', cause, reason };
    this.changed(this);
  }
}
