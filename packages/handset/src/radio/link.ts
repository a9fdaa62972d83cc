import type { Octets } from '../codec/octets.js';
import type { Cancel } from './frame-clock.js';
import { encodeGsmtap, type Block, type LogicalChannel } from './gsmtap.js';

const keyOf = ({ arfcn, timeslot, type, subslot }: LogicalChannel): string => [arfcn, timeslot, type, subslot].join();

/** Both directions of one GSMTAP stream. It hands each downlink block to the phones that are on its channel. */
export class RadioLink {
  readonly #transmit: (datagram: Octets) => void;
  readonly #listeners = new Map<string, Set<(data: Octets) => void>>();

  constructor(transmit: (datagram: Octets) => void) {
    this.#transmit = transmit;
  }

  send(channel: LogicalChannel, frame: number, data: Octets): void {
    this.#transmit(encodeGsmtap({ ...channel, uplink: true, frame, data }));
  }

  listen(channel: LogicalChannel, listener: (data: Octets) => void): Cancel {
    const listeners = this.#listeners.get(keyOf(channel)) ?? new Set();
    this.#listeners.set(keyOf(channel), listeners.add(listener));
    return () => listeners.delete(listener);
  }

  deliver(block: Block): void {
    for (const listener of [...(this.#listeners.get(keyOf(block)) ?? [])]) listener(block.data);
  }
}
