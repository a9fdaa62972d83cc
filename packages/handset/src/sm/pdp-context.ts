import { EventEmitter } from 'node:events';
import type { Message } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { exchange } from '../gmm/exchange.js';
import { Inbox } from '../mm/inbox.js';
import { Convergence } from '../sndcp/convergence.js';
import { addressText, type PdpType } from './address.js';
import { causeText, sm, SmCause, type Activation, type SmMessage } from './messages.js';
import { encodeConfiguration, papProof, type Proof } from './options.js';
import { advertisedPrefix, routerSolicitation, withPrefix } from './router-discovery.js';

export interface ContextRequest {
  /** Default: the network's choice. */
  readonly apn?: string;
  /** Default: `ip`, which is IPv4. */
  readonly type?: PdpType;
  /** These two reach the GGSN by PAP. */
  readonly user?: string;
  readonly password?: string;
  /** @internal What a terminal has said over PPP, in their place. */
  readonly proofs?: readonly Proof[];
}

export interface PdpContextEvents {
  /** An IP packet from the network. */
  packet: [packet: Uint8Array];
  /** The last event. */
  ended: [reason: string];
}

/** An active PDP context: an address, and a way for IP packets to the GGSN and back. */
export interface PdpContext extends EventEmitter<PdpContextEvents> {
  /** From 5 to 11. A later context may get it again. */
  readonly nsapi: number;
  readonly active: boolean;
  readonly ipv4: string | undefined;
  /** The global address. Its prefix has 64 bits. */
  readonly ipv6: string | undefined;
  readonly nameServers: readonly string[];
  /** Drops a packet of a version that the context has no address for, or for which the phone has no room. */
  send(packet: Uint8Array): void;
  /** The context ends at once. Resolves when the network has answered, or the phone has stopped asking. */
  deactivate(): Promise<void>;
}

export interface Bearer {
  signal(message: Message): void;
  /** Sends all the SN-PDUs of a packet, or none. `cut` makes them no longer than it is told. */
  carry(sapi: number, cut: (maxSize: number) => Octets[]): void;
  /** The transaction is over, and its number is free. */
  closed(): void;
}

// TS 24.008 table 11.2c and RFC 4861 10, in seconds.
const T3380 = 30;
const T3390 = 8;
const SOLICITATION_INTERVAL = 4;

/** One transaction of session management, from the request for a context to its end (TS 24.008 6.1.3). */
export class Session extends EventEmitter<PdpContextEvents> implements PdpContext {
  readonly nsapi: number;
  active = false;
  ipv4: string | undefined;
  ipv6: string | undefined;
  nameServers: readonly string[] = [];
  /** Undefined until the network has accepted. */
  #sapi: number | undefined;
  #soliciting = false;
  readonly #replies = new Inbox<SmMessage | { readonly type: 'prefix'; readonly prefix: Octets }>();
  readonly #convergence: Convergence;

  constructor(
    private readonly transaction: number,
    private readonly bearer: Bearer,
  ) {
    super();
    this.nsapi = 5 + transaction;
    this.#convergence = new Convergence(this.nsapi);
  }

  /** Whether the network has the context. */
  get accepted(): boolean {
    return this.#sapi !== undefined;
  }

  async activate({ apn = '', type = 'ip', user = '', password = '', proofs }: ContextRequest): Promise<void> {
    try {
      const options = encodeConfiguration(type, proofs ?? (user === '' ? [] : [papProof(user, password)]));
      const request = sm.activate(this.transaction, this.nsapi, type, apn, options);
      const { ipv4, ipv6, nameServers } = await exchange(this.#replies, {
        answer: 'answer to the request for a context',
        seconds: T3380,
        send: () => this.bearer.signal(request),
        pick: (reply): Activation | undefined => {
          if (reply.type !== 'rejected' && reply.type !== 'status')
            return reply.type === 'activated' ? reply : undefined;
          const what = `the network rejected the context on ${apn ? `the APN ${apn}` : 'its default APN'}`;
          throw new HandsetError('rejected', `${what} with ${causeText(reply.cause)}`, reply.cause);
        },
      });
      this.ipv4 = ipv4 && addressText(ipv4);
      this.ipv6 = ipv6 && addressText(withPrefix(await this.#solicit(ipv6), ipv6));
      this.nameServers = nameServers.map(addressText);
      this.active = true;
    } catch (error) {
      if (this.accepted) void this.#withdraw();
      else this.end('its activation has failed');
      throw error;
    }
  }

  async deactivate(): Promise<void> {
    if (!this.active) return;
    this.#stop('the phone has deactivated it');
    await this.#withdraw();
  }

  send(packet: Octets): void {
    const version = (packet[0] ?? 0) >> 4;
    if (this.active && ((version === 4 && this.ipv4) || (version === 6 && this.ipv6))) this.#carry(packet);
  }

  /** Takes an SN-PDU. */
  deliver(pdu: Octets): void {
    const packet = this.#convergence.reassemble(pdu);
    const prefix = packet && this.#soliciting ? advertisedPrefix(packet) : undefined;
    if (prefix) this.#replies.push({ type: 'prefix', prefix });
    else if (packet && this.active) this.emit('packet', packet);
  }

  receive(message: SmMessage): void {
    if (message.type === 'deactivate') {
      this.bearer.signal(sm.deactivated(this.transaction));
      this.end(`the network deactivated the context with ${causeText(message.cause)}`);
    } else if (message.type === 'modify') {
      this.#sapi &&= message.sapi;
      this.bearer.signal(sm.modified(this.transaction));
    } else if (message.type === 'status' && message.cause === SmCause.INVALID_TRANSACTION)
      this.end('the network does not know the context');
    else if (message.type === 'unknown') this.bearer.signal(sm.status(this.transaction, SmCause.UNKNOWN_MESSAGE));
    else if (this.#replies.awaited) {
      if (message.type === 'activated') this.#sapi ??= message.sapi;
      this.#replies.push(message);
    }
  }

  /** Without a word to the network. */
  end(reason: string): void {
    this.#sapi = undefined;
    this.#replies.fail(new HandsetError('released', reason));
    this.bearer.closed();
    this.#stop(reason);
  }

  #stop(reason: string): void {
    if (!this.active) return;
    this.active = false;
    this.emit('ended', reason);
  }

  #carry(packet: Octets): void {
    if (this.#sapi !== undefined)
      this.bearer.carry(this.#sapi, (maxSize) => this.#convergence.segment(packet, maxSize));
  }

  /** TS 29.061 11.2.1.3.2: the GGSN tells the prefix in a router advertisement. */
  async #solicit(assigned: Octets): Promise<Octets> {
    this.#soliciting = true;
    return exchange(this.#replies, {
      answer: 'router advertisement',
      seconds: SOLICITATION_INTERVAL,
      send: () => this.#carry(routerSolicitation(assigned)),
      pick: (reply) => (reply.type === 'prefix' ? reply.prefix : undefined),
    }).finally(() => (this.#soliciting = false));
  }

  /** 6.1.3.4.1. Without an answer the context is gone all the same. */
  async #withdraw(): Promise<void> {
    try {
      await exchange(this.#replies, {
        answer: 'answer to the deactivation',
        seconds: T3390,
        send: () => this.bearer.signal(sm.deactivate(this.transaction)),
        pick: ({ type }) => type === 'deactivated' || undefined,
      });
    } catch (error) {
      if (!(error instanceof HandsetError)) throw error;
    }
    this.end('the phone has deactivated it');
  }
}
