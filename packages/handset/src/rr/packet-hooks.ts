import { EventEmitter } from 'node:events';
import type { Octets } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import type { Antenna } from '../radio/antenna.js';
import type { BlockListener, PacketChannel, PhysicalChannel } from '../radio/link.js';
import type { Cell } from './cell.js';
import type { Page } from './common-messages.js';
import type { Connection } from './connection.js';
import { requestAccess } from './random-access.js';

export interface PacketHookEvents {
  /** The phone camps on another cell, or on none. After a handover it comes when the connection has ended. */
  cell: [cell: Cell | undefined];
  /** The cell's `packetInfo` has come or changed. It often comes some seconds after `cell`. */
  packetInfo: [];
  /** Each block of the cell's CCCH but fill frames, from its pseudo length to its rest octets, whoever it is for. */
  ccch: [block: Octets, frame: number];
  /** A dedicated connection has begun. It can `send` an RR message, such as a GPRS SUSPENSION REQUEST. */
  dedicated: [connection: Connection];
  /** The dedicated connection has ended. */
  idle: [];
}

/** The block of the CCCH that answers a packet channel request. */
export interface PacketGrant {
  /** The IMMEDIATE ASSIGNMENT, from its pseudo length to its rest octets. */
  readonly block: Octets;
  readonly frame: number;
}

/**
 * All that one phone's packet layers need of RR and of the radio, on either radio. It is the `packet` of the phone's
 * `Line`. A listener that throws `Malformed` has its block dropped.
 */
export class PacketHooks extends EventEmitter<PacketHookEvents> {
  #cell: Cell | undefined;
  #stay = new AbortController();

  constructor(
    private readonly antenna: Antenna,
    /** Answers a circuit-switched page that came on the PACCH, if it is for this phone. */
    readonly paged: (page: Page) => void,
  ) {
    super();
  }

  /** Where the phone camps. It has `info` (SI 3), `packetInfo` (SI 13) and the frame `clock`. */
  get cell(): Cell | undefined {
    return this.#cell;
  }

  /**
   * Sends channel requests, spaced and repeated as the cell says, until an IMMEDIATE ASSIGNMENT answers one. `request`
   * is the RA, or gives it for each burst. Fails with `rejected` if the cell refuses, with `timeout` if it is silent,
   * and with `no-service` if the phone leaves it.
   */
  async access(request: number | (() => number), signal?: AbortSignal): Promise<PacketGrant> {
    const signals = AbortSignal.any([this.#stay.signal, ...(signal ? [signal] : [])]);
    const next = typeof request === 'number' ? () => request : request;
    const { grant, ...answer } = await requestAccess(this.#camped(), this.antenna, next, signals);
    if (grant.type !== 'refusal') return answer;
    throw new HandsetError('rejected', `the cell has no packet channel, and says to wait ${grant.waitSeconds} s`);
  }

  /** Tunes to a PDCH of the cell. Open one for each timeslot, and close them on `cell`. */
  open(channel: PhysicalChannel, listener: BlockListener): PacketChannel {
    return this.#camped().link.openPacketChannel(this.antenna, channel, listener);
  }

  /** For the `Line` alone. */
  camp(cell: Cell | undefined): void {
    if (cell === this.#cell) return;
    this.#cell?.off('ccch', this.#onCcch).off('packetInfo', this.#onPacketInfo);
    this.#cell = cell?.on('ccch', this.#onCcch).on('packetInfo', this.#onPacketInfo);
    this.#stay.abort(new HandsetError('no-service', 'the phone left the cell'));
    this.#stay = new AbortController();
    this.emit('cell', cell);
  }

  #camped(): Cell {
    if (!this.#cell) throw new HandsetError('no-service', 'the phone has no cell');
    return this.#cell;
  }

  readonly #onCcch = (block: Octets, frame: number): void => void this.emit('ccch', block, frame);
  readonly #onPacketInfo = (): void => void this.emit('packetInfo');
}
