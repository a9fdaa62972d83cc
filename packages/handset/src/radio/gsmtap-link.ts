import { octets, type Octets } from '../codec/octets.js';
import { Antenna, NEAR_LEVEL, SENSITIVITY } from './antenna.js';
import type { DedicatedLink, DedicatedUser } from './dedicated-link.js';
import { framesBetween, HYPERFRAME, MULTIFRAME, type Cancel } from './frame-clock.js';
import { GsmtapDedicated, type GsmtapPort } from './gsmtap-dedicated.js';
import { GsmtapPackets } from './gsmtap-packets.js';
import { ChannelType, encodeGsmtap, type Block, type LogicalChannel } from './gsmtap.js';
import type { BlockListener, PacketChannel, PhysicalChannel, RadioLink, Tuning } from './link.js';

const keyOf = ({ arfcn, timeslot, type, subslot }: LogicalChannel): string => [arfcn, timeslot, type, subslot].join();

/** Nothing hops on GSMTAP. A block names the TRX that has the channel, and TRX n commonly has the MAIO n. */
const carrierOf = ({ carrier }: PhysicalChannel): number =>
  typeof carrier === 'number' ? carrier : (carrier.arfcns[carrier.maio] ?? 0);

/** Both directions of one GSMTAP stream. It hands each downlink block to the phones that are on its channel. */
export class GsmtapLink implements RadioLink {
  readonly bsic = undefined;
  readonly #transmit: (datagram: Octets) => void;
  readonly #listeners = new Map<string, Set<BlockListener>>();
  readonly #packets = new GsmtapPackets((block) => this.#transmit(encodeGsmtap(block)));
  #frame = 0;
  #lastAccess = 0;

  constructor(
    readonly station: string,
    transmit: (datagram: Octets) => void,
  ) {
    this.#transmit = transmit;
  }

  level(antenna: Antenna): number {
    return NEAR_LEVEL - antenna.attenuation(this.station);
  }

  /** Each burst gets a frame that no other phone has used, so none collide. */
  sendAccessBurst(antenna: Antenna, arfcn: number, request: number): number {
    const ahead = framesBetween(this.#frame, this.#lastAccess);
    this.#lastAccess = ((ahead >= 0 && ahead < 4 * MULTIFRAME ? this.#lastAccess : this.#frame) + 1) % HYPERFRAME;
    this.send({ arfcn, timeslot: 0, type: ChannelType.RACH, subslot: 0 }, this.#lastAccess, octets(request), antenna);
    return this.#lastAccess;
  }

  openDedicatedChannel(antenna: Antenna, tuning: Tuning, user: DedicatedUser): DedicatedLink {
    const slot = { arfcn: carrierOf(tuning), timeslot: tuning.timeslot, subslot: tuning.subslot };
    const port: GsmtapPort = {
      frame: () => this.#frame,
      level: () => this.level(antenna),
      send: (type, frame, data) => this.send({ ...slot, type }, frame, data, antenna),
      listen: (type, listener) => this.listen({ ...slot, type }, listener, antenna),
    };
    return new GsmtapDedicated(port, tuning, user);
  }

  openPacketChannel(antenna: Antenna, physical: PhysicalChannel, listener: BlockListener): PacketChannel {
    const channel = { arfcn: carrierOf(physical), timeslot: physical.timeslot, type: ChannelType.PDCH, subslot: 0 };
    return {
      send: (frame, data) => {
        if (this.#reaches(antenna)) this.#packets.send({ ...channel, uplink: true, frame, data });
      },
      close: this.listen(channel, listener, antenna),
    };
  }

  /** Takes every downlink block, since each tells the time. */
  deliver(block: Block): void {
    this.#frame = block.frame % HYPERFRAME;
    this.#packets.advanceTo(this.#frame);
    if (block.type === ChannelType.PDCH) {
      // GSMTAP gives the PTCCH the same type. It begins in a frame in which no radio block does (TS 45.002 7).
      if (block.frame % 13 === 12) return;
      this.#packets.fillIn(block);
    }
    for (const listener of [...(this.#listeners.get(keyOf(block)) ?? [])]) listener(block.data, block.frame);
  }

  /** Blocks have no bits to spoil, so they come intact or not at all. */
  #reaches(antenna: Antenna): boolean {
    return this.level(antenna) >= SENSITIVITY;
  }

  send(channel: LogicalChannel, frame: number, data: Octets, antenna = new Antenna()): void {
    if (this.#reaches(antenna)) this.#transmit(encodeGsmtap({ ...channel, uplink: true, frame, data }));
  }

  listen(channel: LogicalChannel, listener: BlockListener, antenna = new Antenna()): Cancel {
    const listeners = this.#listeners.get(keyOf(channel)) ?? new Set();
    const hear: BlockListener = (data, frame) => {
      if (listeners.has(hear) && this.#reaches(antenna)) listener(data, frame);
    };
    this.#listeners.set(keyOf(channel), listeners.add(hear));
    return () => listeners.delete(hear);
  }
}
