import { isDeepStrictEqual } from 'node:util';
import { labClock } from '@cellrig/core';
import type { Identity } from '../codec/identity.js';
import type { Message } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import { HandsetError, type Log } from '../errors.js';
import { Inbox } from '../mm/inbox.js';
import { asksForAttach, GmmCause, isFinal, KEY_HINT, refusal } from './causes.js';
import { exchange } from './exchange.js';
import { decodeGmm, gmm, sameRoutingArea, type Acceptance, type GmmMessage, type RoutingArea } from './messages.js';
import type { PacketSubscriber } from './packet-subscriber.js';
import { Readiness } from './readiness.js';

export type Attachment =
  | { readonly state: 'detached' }
  /** `reason` says what keeps the phone from being attached. */
  | { readonly state: 'attaching'; readonly reason: string }
  | { readonly state: 'attached'; readonly rac: number }
  /** `cause` is of TS 24.008 10.5.5.14. A rejected authentication comes without one. */
  | { readonly state: 'denied'; readonly cause?: number; readonly reason: string };

/** A cell in which the phone can send packets now. */
export interface Coverage {
  readonly area: RoutingArea;
  readonly cellId: number;
  readonly radioCapability: Octets;
}

export interface MobilityUser {
  /** Without a message, an empty frame: it tells the SGSN where the phone is. */
  send(message?: Message): void;
  /** An attach begins, for which the logical link starts afresh. */
  restart(): void;
  /** Takes back the messages that have not gone out. */
  recall(): void;
  /** The NSAPIs of the active contexts. */
  contexts(): number[];
  /** The network has no contexts but these. */
  retain(nsapis: readonly number[], reason: string): void;
  changed(): void;
  readonly log: Log;
}

// TS 24.008 table 11.3, in seconds. T3310, T3321 and T3330 are alike.
const ANSWER_SECONDS = 15;
const T3311 = 15;

/** Keeps the phone attached for GPRS for as long as that is wanted (TS 24.008 4.7), in network operation mode II. */
export class PacketMobility {
  attachment: Attachment = { state: 'detached' };
  #wanted = false;
  /** Or why there is none. */
  #coverage: Coverage | string = 'the phone is off';
  /** The cell in which the SGSN last heard the phone. */
  #cellId: number | undefined;
  #due: 'normal' | 'periodic' | undefined;
  /** The replies to the procedure that is under way. */
  #procedure: Inbox<GmmMessage> | undefined;
  #retry: NodeJS.Timeout | undefined;
  readonly #readiness = new Readiness(() => this.update('periodic'));

  constructor(
    private readonly subscriber: PacketSubscriber,
    private readonly user: MobilityUser,
  ) {}

  get attached(): boolean {
    return this.attachment.state === 'attached';
  }

  /** Whether the SGSN takes the phone's data now. */
  get inService(): boolean {
    return this.attached && !this.#procedure && !this.#due && typeof this.#coverage !== 'string';
  }

  /** Earlier rejects are forgotten. */
  attach(): void {
    this.#wanted = true;
    if (this.attachment.state === 'denied') this.#end({ state: 'detached' }, 'the phone attaches again');
    this.#review();
  }

  /** 4.7.4.1. The phone is detached from the start, whether the network answers or not. */
  async detach(switchingOff: boolean): Promise<void> {
    const known = (this.attached || this.#procedure !== undefined) && typeof this.#coverage !== 'string';
    this.#wanted = false;
    this.#end({ state: 'detached' }, 'the phone has detached');
    if (!known) this.subscriber.forget();
    else if (switchingOff) this.user.send(gmm.detachRequest(true));
    else
      await this.#run('detach', async (replies) => {
        const pick = ({ type }: GmmMessage): true | undefined => type === 'detach-accepted' || undefined;
        await this.#ask(replies, 'detach', gmm.detachRequest(false), pick);
      });
  }

  /** Without a word to the network. */
  forget(): void {
    this.#wanted = false;
    this.subscriber.forget();
    this.#end({ state: 'detached' }, 'the phone is off');
  }

  /** Takes the present cell, or the reason why there is none. What was under way in another place begins anew. */
  cover(coverage: Coverage | string): void {
    if (isDeepStrictEqual(coverage, this.#coverage)) return;
    this.#coverage = coverage;
    // osmo-sgsn detaches a phone that asks twice for the same update.
    if (this.#procedure && this.#wanted) this.user.recall();
    this.#abort();
    this.#review();
  }

  update(type: 'normal' | 'periodic'): void {
    if (this.attached) this.#due ??= type;
    this.#review();
  }

  /** To call for each LLC frame. */
  sent(): void {
    this.#readiness.sent();
  }

  /** 4.7.9.1.1 */
  page(identity: Identity): void {
    if (!this.inService || !this.subscriber.isCalled(identity)) return;
    this.user.log('answers a page for packet data');
    this.user.send();
  }

  /** The radio has given up what the phone was sending. */
  undelivered(reason: string): void {
    this.#procedure?.fail(new HandsetError('no-service', reason));
  }

  receive(message: Message): void {
    const { subscriber, user } = this;
    const decoded = decodeGmm(message);
    if (decoded.type === 'identify') user.send(gmm.identityResponse(subscriber.identity(decoded.wanted)));
    else if (decoded.type === 'authenticate') {
      user.send(subscriber.authenticate(decoded));
      // osmo-sgsn answers that failure with silence.
      if (subscriber.distrusts)
        this.#deny(refusal('failed to prove that it knows the key', GmmCause.MAC_FAILURE, KEY_HINT));
    } else if (decoded.type === 'authentication-rejected')
      this.#deny(refusal('rejected the authentication', undefined, KEY_HINT));
    else if (decoded.type === 'reallocate') {
      subscriber.assign(decoded);
      user.send(gmm.reallocationComplete());
    } else if (decoded.type === 'detach') this.#onDetach(decoded);
    else if (decoded.type === 'unknown') user.send(gmm.status(GmmCause.UNKNOWN_MESSAGE));
    else if (this.#procedure) this.#procedure.push(decoded);
    // 4.7.3.1.6: the network repeats its acceptance if the phone's confirmation was lost.
    else if (this.attached && 'updateSeconds' in decoded) this.#accept(decoded);
  }

  /** Does whatever the present state calls for. Every event that might matter ends here. */
  #review(): void {
    const coverage = this.#coverage;
    if (!this.#wanted || this.#procedure || this.#retry) return this.user.changed();
    if (typeof coverage === 'string') {
      if (!this.attached) this.attachment = { state: 'attaching', reason: coverage };
    } else if (!this.attached) void this.#run('attach', (replies) => this.#attach(replies, coverage));
    else {
      const { area } = this.subscriber;
      if (!area || !sameRoutingArea(area, coverage.area)) this.#due = 'normal';
      if (this.#due) void this.#run('routing area update', (replies) => this.#update(replies, coverage));
      // TS 23.060 6.9.1.1: a cell update.
      else if (coverage.cellId !== this.#cellId && this.#readiness.ready) this.user.send();
      this.#cellId = coverage.cellId;
    }
    this.user.changed();
  }

  async #run(name: string, procedure: (replies: Inbox<GmmMessage>) => Promise<void>): Promise<void> {
    const replies = (this.#procedure = new Inbox());
    try {
      await procedure(replies);
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
      if (this.#procedure === replies) this.#onFailure(name, error);
    }
    if (this.#procedure === replies) this.#procedure = undefined;
    this.#review();
  }

  /** 4.7.3.1 */
  async #attach(replies: Inbox<GmmMessage>, { area, cellId, radioCapability }: Coverage): Promise<void> {
    if (this.attachment.state !== 'denied') this.attachment = { state: 'attaching', reason: 'its attach is under way' };
    this.user.restart();
    const request = gmm.attachRequest(this.subscriber.introduce(area, true, radioCapability));
    // An SGSN that has heard the request keeps count of the frames of that TLLI, so a next attempt takes another.
    this.subscriber.forget();
    this.#cellId = cellId;
    await this.#ask(replies, 'attach', request, (reply) => {
      if (reply.type === 'attach-rejected') throw refusal('rejected the attach', reply.cause);
      return reply.type === 'attach-accepted' ? this.#accept(reply) : undefined;
    });
  }

  /** 4.7.5.1 */
  async #update(replies: Inbox<GmmMessage>, { area, radioCapability }: Coverage): Promise<void> {
    const own = this.subscriber.introduce(area, false, radioCapability);
    const request = gmm.updateRequest(this.#due === 'periodic', own, this.user.contexts());
    await this.#ask(replies, 'routing area update', request, (reply) => {
      if (reply.type === 'update-rejected') throw refusal('rejected the routing area update', reply.cause);
      return reply.type === 'update-accepted' ? this.#accept(reply) : undefined;
    });
  }

  #ask(
    replies: Inbox<GmmMessage>,
    name: string,
    request: Message,
    pick: (reply: GmmMessage) => true | undefined,
  ): Promise<true> {
    const send = (): void => this.user.send(request);
    return exchange(replies, { answer: `answer to the ${name}`, seconds: ANSWER_SECONDS, send, pick });
  }

  #accept(acceptance: Acceptance & Pick<GmmMessage, 'type'>): true {
    const coverage = this.#coverage;
    // A network that accepts the phone into another area than its cell's must not be asked again and again.
    this.subscriber.assign(typeof coverage === 'string' ? acceptance : { ...acceptance, area: coverage.area });
    this.#due = undefined;
    this.attachment = { state: 'attached', rac: acceptance.area.rac };
    if (acceptance.ptmsi !== undefined)
      this.user.send(acceptance.type === 'attach-accepted' ? gmm.attachComplete() : gmm.updateComplete());
    this.#readiness.accept(acceptance);
    if (acceptance.contexts) this.user.retain(acceptance.contexts, 'the SGSN no longer has the context');
    return true;
  }

  #onFailure(name: string, error: HandsetError): void {
    this.user.log(`${name} failed: ${error.message}`);
    if (!this.#wanted || name === 'detach') return;
    const rejected = error.code === 'rejected';
    if (rejected && this.attached && asksForAttach(error.networkCause)) {
      this.subscriber.forget();
      return this.#end({ state: 'detached' }, error.message);
    }
    if (rejected) this.#deny(error);
    else if (!this.attached) this.attachment = { state: 'attaching', reason: `its attach failed: ${error.message}` };
    if (rejected && isFinal(error.networkCause)) return;
    this.#wanted = true;
    this.#retry = labClock
      .setTimeout(() => {
        this.#retry = undefined;
        this.#review();
      }, T3311 * 1000)
      .unref();
  }

  /** 4.7.4.2.2 */
  #onDetach({ order, cause }: GmmMessage & { type: 'detach' }): void {
    const error = refusal('detached the phone', cause);
    const inForce = order !== 'imsi' && this.attached;
    if (inForce && order === 'stay-away') this.#deny(error);
    else if (inForce) this.#end({ state: 'detached' }, error.message);
    this.user.send(gmm.detachAccept());
    this.#review();
  }

  #deny({ networkCause, message }: HandsetError): void {
    this.#wanted = false;
    this.subscriber.forget();
    this.#end({ state: 'denied', cause: networkCause, reason: message }, message);
  }

  #end(attachment: Attachment, reason: string): void {
    this.#abort();
    this.#readiness.stop();
    this.#due = undefined;
    this.attachment = attachment;
    this.user.retain([], reason);
    this.user.changed();
  }

  #abort(): void {
    this.#procedure?.fail(new HandsetError('released', 'it was called off'));
    clearTimeout(this.#retry);
    this.#procedure = this.#retry = undefined;
  }
}
