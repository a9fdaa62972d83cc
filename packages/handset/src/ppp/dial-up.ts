import { isIPv4 } from 'node:net';
import { labClock } from '@cellrig/core';
import { octets, uint, type Octets } from '../codec/octets.js';
import { dropIfMalformed, HandsetError, type Log } from '../errors.js';
import type { Proof } from '../sm/options.js';
import type { PdpContext } from '../sm/pdp-context.js';
import { Authentication, CHAP, isKnownMethod } from './authentication.js';
import { decodeFrame, Deframer, encodeFrame, type Frame } from './framing.js';
import { Negotiation, type Negotiator } from './negotiation.js';
import { Code, decodePacket, encodePacket, Ipcp, Protocol, type Packet } from './packet.js';

export interface DialUpUser {
  write(data: Octets): void;
  activate(proofs: readonly Proof[]): Promise<PdpContext>;
  /** The line is free for commands again. Called once. */
  ended(reason: string): void;
  readonly log: Log;
}

/** RFC 1661 6 and RFC 1662 7.1 */
const AUTHENTICATION = 3;
/** MRU, the control character map, the magic number, and the compression of two fields. */
const LINK_OPTIONS = [1, 2, 5, 7, 8];
/** Terminals want an address for the other end. No packet is ever sent to it (RFC 7600's dummy address). */
const OWN_ADDRESS = octets(192, 0, 0, 8);
const TERMINATE_SECONDS = 3;

const addressOf = (text: string | undefined): Octets | undefined =>
  text === undefined ? undefined : octets(text.split('.').map(Number));

/** The phone's end of PPP with a terminal (TS 27.060 9): the terminal's request for an address activates a context. */
export class DialUp {
  readonly #deframer = new Deframer();
  readonly #lcp: Negotiation;
  readonly #ipcp: Negotiation;
  #authentication: Authentication | undefined;
  #context: PdpContext | undefined;
  /** The terminal's last request for an address, while the network is being asked. */
  #asked: Packet | undefined;
  #terminating: { readonly reason: string; readonly timer: NodeJS.Timeout } | undefined;
  #over = false;

  constructor(private readonly user: DialUpUser) {
    const over = (protocol: number, name: string): Pick<Negotiator, 'send' | 'failed'> => ({
      send: (packet) => this.#send(protocol, packet),
      failed: () => this.#terminate(`the terminal agreed to no options of ${name}`),
    });
    this.#lcp = new Negotiation({
      ...over(Protocol.LCP, 'LCP'),
      wishes: [{ type: AUTHENTICATION, value: CHAP }],
      allow: ({ type, value }) => (LINK_OPTIONS.includes(type) ? value : undefined),
      concede: ({ value }) => isKnownMethod(value),
      opened: ([method]) =>
        (this.#authentication = new Authentication(method?.value, (protocol, packet) => this.#send(protocol, packet))),
    });
    this.#ipcp = new Negotiation({
      ...over(Protocol.IPCP, 'IPCP'),
      wishes: [{ type: Ipcp.ADDRESS, value: OWN_ADDRESS }],
      allow: ({ type }) => addressOf(this.#addressFor(type)),
      concede: ({ value }) => value.length === 4,
      opened: () => user.log(`PPP: the terminal has the address ${this.#context?.ipv4 ?? 'none'}`),
    });
  }

  receive(data: Octets): void {
    for (const frame of this.#deframer.push(data))
      if (!this.#over) dropIfMalformed(this.user.log, 'PPP frame', () => this.#onFrame(decodeFrame(frame)));
  }

  /** Without a word to the terminal. The context ends too. */
  end(reason: string): void {
    if (this.#over) return;
    this.#over = true;
    this.#lcp.stop();
    this.#ipcp.stop();
    clearTimeout(this.#terminating?.timer);
    void this.#context?.deactivate();
    this.user.ended(this.#terminating?.reason ?? reason);
  }

  #addressFor(option: number): string | undefined {
    const [primary, secondary = primary] = this.#context?.nameServers.filter(isIPv4) ?? [];
    if (option === Ipcp.ADDRESS) return this.#context?.ipv4;
    return option === Ipcp.PRIMARY_DNS ? primary : option === Ipcp.SECONDARY_DNS ? secondary : undefined;
  }

  #onFrame({ protocol, information }: Frame): void {
    if (protocol === Protocol.LCP) return this.#onLinkControl(decodePacket(information));
    if (!this.#lcp.open || this.#terminating) return;
    if (protocol === Protocol.IP) {
      if (this.#ipcp.open) this.#context?.send(information);
    } else if (protocol === Protocol.IPCP) this.#onAddressControl(decodePacket(information));
    else if (protocol === Protocol.PAP || protocol === Protocol.CHAP)
      this.#authentication?.receive(protocol, decodePacket(information));
    else
      this.#send(Protocol.LCP, {
        code: Code.PROTOCOL_REJECT,
        id: 0,
        data: octets(uint(protocol, 2), information.subarray(0, 64)),
      });
  }

  #onLinkControl(packet: Packet): void {
    const { code, id, data } = packet;
    if (code === Code.TERMINATE_REQUEST) this.#send(Protocol.LCP, { code: Code.TERMINATE_ACK, id, data: octets() });
    if (code === Code.TERMINATE_REQUEST || (code === Code.TERMINATE_ACK && this.#terminating))
      return this.end('the terminal has hung up');
    if (this.#terminating) return;
    if (code >= Code.REQUEST && code <= Code.REJECT) this.#lcp.receive(packet);
    // The phone has no magic number.
    else if (code === Code.ECHO_REQUEST)
      this.#send(Protocol.LCP, { code: Code.ECHO_REPLY, id, data: octets(uint(0, 4), data.subarray(4)) });
    else if (code === 0 || code > Code.DISCARD_REQUEST)
      this.#send(Protocol.LCP, { code: Code.CODE_REJECT, id, data: encodePacket(packet) });
  }

  #onAddressControl(packet: Packet): void {
    const proofs = this.#authentication?.proofs;
    if (!proofs) return;
    if (packet.code === Code.TERMINATE_REQUEST) {
      this.#send(Protocol.IPCP, { ...packet, code: Code.TERMINATE_ACK });
      this.#terminate('the terminal has given up its address');
    } else if (packet.code < Code.REQUEST || packet.code > Code.REJECT) return;
    else if (this.#context) this.#ipcp.receive(packet);
    else if (packet.code === Code.REQUEST) {
      if (!this.#asked) void this.#activate(proofs);
      this.#asked = packet;
    }
  }

  async #activate(proofs: readonly Proof[]): Promise<void> {
    try {
      this.#context = await this.user.activate(proofs);
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
      this.#terminate(error.message);
      return;
    }
    if (this.#over) return this.#context.deactivate();
    this.#context.once('ended', (reason) => this.#terminate(reason));
    this.#context.on('packet', (information) => {
      if (this.#ipcp.open && (information[0] ?? 0) >> 4 === 4)
        this.user.write(encodeFrame({ protocol: Protocol.IP, information }));
    });
    const asked = this.#asked;
    if (asked) dropIfMalformed(this.user.log, 'PPP frame', () => this.#ipcp.receive(asked));
  }

  #terminate(reason: string): void {
    if (this.#over || this.#terminating) return;
    this.#lcp.stop();
    this.#ipcp.stop();
    this.#terminating = {
      reason,
      timer: labClock.setTimeout(() => this.end(reason), TERMINATE_SECONDS * 1000).unref(),
    };
    this.#send(Protocol.LCP, { code: Code.TERMINATE_REQUEST, id: 0, data: octets() });
  }

  #send(protocol: number, packet: Packet): void {
    if (!this.#over) this.user.write(encodeFrame({ protocol, information: encodePacket(packet) }));
  }
}
