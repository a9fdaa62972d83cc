import { randomBytes } from 'node:crypto';
import { lv, octets, Reader, same, uint, type Octets } from '../codec/octets.js';
import type { Proof } from '../sm/options.js';
import { encodePacket, Protocol, type Packet } from './packet.js';

/** The values of LCP's authentication option: CHAP with MD5 (RFC 1994), and PAP (RFC 1334). */
export const CHAP = octets(uint(Protocol.CHAP, 2), 5);
const PAP = uint(Protocol.PAP, 2);

export const isKnownMethod = (value: Octets): boolean => same(value, CHAP) || same(value, PAP);

/**
 * TS 27.060 9.1: the phone cannot check what the terminal says. It accepts anything, and passes it on to the GGSN with
 * the request for a context.
 */
export class Authentication {
  /** Undefined until the terminal has answered. */
  proofs: readonly Proof[] | undefined;
  readonly #protocol: number | undefined;
  readonly #challenge: Packet = { code: 1, id: 1, data: octets(lv(randomBytes(16)), Buffer.from('cellrig')) };

  constructor(
    method: Octets | undefined,
    private readonly send: (protocol: number, packet: Packet) => void,
  ) {
    this.#protocol = method && new Reader(method).uint(2);
    if (!method) this.proofs = [];
    if (this.#protocol === Protocol.CHAP) send(Protocol.CHAP, this.#challenge);
  }

  receive(protocol: number, packet: Packet): void {
    if (protocol !== this.#protocol) return;
    const accept = (heard: readonly Packet[], code: number, data: Octets): void => {
      this.proofs = heard.map((each) => ({ protocol, packet: encodePacket(each) }));
      this.send(protocol, { code, id: packet.id, data });
    };
    if (protocol === Protocol.PAP && packet.code === 1) accept([packet], 2, octets(0));
    if (protocol === Protocol.CHAP && packet.code === 2) accept([this.#challenge, packet], 3, octets());
  }
}
