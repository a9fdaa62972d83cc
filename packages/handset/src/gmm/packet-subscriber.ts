import { randomInt } from 'node:crypto';
import type { Identity } from '../codec/identity.js';
import type { Message } from '../codec/message.js';
import { same, type Octets } from '../codec/octets.js';
import type { Subscriber } from '../mm/subscriber.js';
import { GmmCause } from './causes.js';
import { gmm, sameRoutingArea } from './messages.js';
import type { Allocation, Challenge, Introduction, RoutingArea } from './messages.js';

/** TS 24.008 10.5.1.2 */
const NO_KEY = 7;

// TS 23.003 2.6
const localTlli = (ptmsi: number): number => (ptmsi | 0xc0000000) >>> 0;
const foreignTlli = (ptmsi: number): number => ((ptmsi & 0x3fffffff) | 0x80000000) >>> 0;
const randomTlli = (): number => 0x78000000 + randomInt(0x08000000);

/** Who the phone is to the SGSN, which assigns identities and keys of its own (TS 24.008 4.7.1.4, 4.7.7). */
export class PacketSubscriber {
  tlli = randomTlli();
  /** Where the last attach or update succeeded. */
  area: RoutingArea | undefined;
  /** Whether the SIM found fault with the last challenge's AUTN. */
  distrusts = false;
  #formerTlli: number | undefined;
  #ptmsi: number | undefined;
  #signature: Octets | undefined;
  #keySequence = NO_KEY;
  #answered: { readonly rand: Octets; readonly response: Octets } | undefined;

  constructor(private readonly subscriber: Subscriber) {}

  owns(tlli: number): boolean {
    return tlli === this.tlli || tlli === this.#formerTlli;
  }

  isCalled({ type, value }: Identity): boolean {
    return type === 'tmsi' && value === this.#ptmsi;
  }

  identity(type: Identity['type']): Identity {
    if (type !== 'tmsi') return this.subscriber.identity(type);
    return this.#ptmsi === undefined ? { type: 'none' } : { type, value: this.#ptmsi };
  }

  /** Takes the TLLI for an attach, or for an update in the routing area `here`. */
  introduce(here: RoutingArea, attaching: boolean, radioCapability: Octets): Introduction {
    const ptmsi = this.#ptmsi;
    if (ptmsi === undefined) this.#use(attaching ? randomTlli() : this.tlli);
    else this.#use(!attaching && this.area && sameRoutingArea(this.area, here) ? localTlli(ptmsi) : foreignTlli(ptmsi));
    return {
      keySequence: this.#keySequence,
      identity: this.identity(ptmsi === undefined ? 'imsi' : 'tmsi'),
      // 10.5.5.15: the codes of a routing area that was deleted.
      from: this.area ?? { plmn: here.plmn, lac: 0xfffe, rac: 0xff },
      signature: this.#signature,
      radioCapability,
    };
  }

  assign({ area, ptmsi = this.#ptmsi, signature }: Allocation): void {
    this.area = area;
    this.#ptmsi = ptmsi;
    this.#signature = signature;
    if (ptmsi !== undefined) this.#use(localTlli(ptmsi));
  }

  authenticate({ reference, wantsImeisv, keySequence, rand, autn }: Challenge): Message {
    const imeisv = wantsImeisv ? this.identity('imeisv') : undefined;
    if (!rand) return gmm.authenticationResponse(reference, undefined, imeisv);
    // 4.7.7.2: the SIM would take a repeated challenge for a stale one.
    if (!this.#answered || !same(rand, this.#answered.rand)) {
      const answer = this.subscriber.sim.authenticate(rand, autn);
      this.distrusts = answer.type === 'mac-failure';
      if (answer.type === 'mac-failure') return gmm.authenticationFailure(GmmCause.MAC_FAILURE);
      if (answer.type === 'sync-failure') return gmm.authenticationFailure(GmmCause.SYNCH_FAILURE, answer.auts);
      this.#answered = { rand, response: answer.response };
    }
    this.#keySequence = (keySequence ?? NO_KEY) & 7;
    return gmm.authenticationResponse(reference, this.#answered.response, imeisv);
  }

  /** Deletes all that the SGSN has assigned. */
  forget(): void {
    this.area = this.#ptmsi = this.#signature = this.#answered = undefined;
    this.#keySequence = NO_KEY;
  }

  #use(tlli: number): void {
    if (tlli !== this.tlli) [this.#formerTlli, this.tlli] = [this.tlli, tlli];
  }
}
