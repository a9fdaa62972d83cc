import { labClock } from '@cellrig/core';
import { same, type Octets } from '../codec/octets.js';
import { Code, decodeOptions, encodeOptions, type Option, type Packet } from './packet.js';

// RFC 1661 4.6
const RESTART_SECONDS = 3;
const MAX_CONFIGURE = 10;

export interface Negotiator {
  /** What this side asks for at first. */
  readonly wishes: readonly Option[];
  /** The value that the peer may have for an option, be it the one it asks for or another. Undefined rejects it. */
  allow(option: Option): Octets | undefined;
  /** Whether this side can do with the value that the peer suggests for one of its wishes. */
  concede(option: Option): boolean;
  send(packet: Packet): void;
  /** Both sides have agreed. `own` is what is left of the wishes. */
  opened(own: readonly Option[]): void;
  failed(): void;
}

/** The exchange of options of LCP or IPCP (RFC 1661 4), on the side that waits for its peer to begin. */
export class Negotiation {
  #own: readonly Option[];
  #id = 0;
  #tries = 0;
  #timer: NodeJS.Timeout | undefined;
  #ackSent = false;
  #ackReceived = false;

  constructor(private readonly user: Negotiator) {
    this.#own = user.wishes;
  }

  get open(): boolean {
    return this.#ackSent && this.#ackReceived;
  }

  /** Takes a packet of one of the four Configure codes. */
  receive({ code, id, data }: Packet): void {
    const options = decodeOptions(data);
    if (code === Code.REQUEST) {
      // A request to a side that is open begins everything anew.
      if (this.open || this.#tries === 0) {
        this.#tries = 0;
        this.#request();
      }
      this.#answer(id, options);
    } else if (id !== this.#id || this.#tries === 0 || this.#ackReceived) return;
    else if (code === Code.ACK) {
      if (!same(data, encodeOptions(this.#own))) return;
      this.#ackReceived = true;
    } else {
      this.#own = this.#own.flatMap((wish) => {
        const objection = options.find(({ type }) => type === wish.type);
        if (!objection) return wish;
        return code === Code.NAK && this.user.concede(objection) ? objection : [];
      });
      this.#request();
    }
    if (!this.open) return;
    this.stop();
    this.user.opened(this.#own);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #request(): void {
    this.stop();
    this.#ackReceived = false;
    if (++this.#tries > MAX_CONFIGURE) return this.user.failed();
    this.#id = (this.#id + 1) & 0xff;
    this.#timer = labClock.setTimeout(() => this.#request(), RESTART_SECONDS * 1000).unref();
    this.user.send({ code: Code.REQUEST, id: this.#id, data: encodeOptions(this.#own) });
  }

  #answer(id: number, options: readonly Option[]): void {
    const verdicts = options.map((option) => ({ option, value: this.user.allow(option) }));
    const rejected = verdicts.filter(({ value }) => !value).map(({ option }) => option);
    const amended = verdicts.flatMap(({ option, value }) =>
      value && !same(value, option.value) ? { ...option, value } : [],
    );
    const [code, listed] =
      rejected.length > 0 ? [Code.REJECT, rejected] : amended.length > 0 ? [Code.NAK, amended] : [Code.ACK, options];
    this.#ackSent = code === Code.ACK;
    this.user.send({ code, id, data: encodeOptions(listed) });
  }
}
