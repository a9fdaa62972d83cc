import type { Octets } from '../codec/octets.js';
import type { Antenna } from './antenna.js';
import type { ChannelKind, DedicatedLink, DedicatedUser } from './dedicated-link.js';

/** TS 45.002 6.2.2 */
export interface Hopping {
  readonly hsn: number;
  readonly maio: number;
  /** The mobile allocation, in ascending order. */
  readonly arfcns: readonly number[];
}

/** A timeslot on one carrier, or on several in turn. */
export interface PhysicalChannel {
  readonly timeslot: number;
  /** An ARFCN, or how the channel hops. */
  readonly carrier: number | Hopping;
  /** The training sequence. Default: the cell's own. */
  readonly tsc?: number;
}

/** A dedicated channel, with all that it takes to find it. */
export interface Tuning extends PhysicalChannel {
  readonly kind: ChannelKind;
  readonly subslot: number;
}

/** Gets a downlink block, and the number of the first of the TDMA frames that carried it. */
export type BlockListener = (data: Octets, frame: number) => void;

/** The octets of an RLC/MAC block in CS-1 to CS-4, with its spare bits (TS 44.060 10.2). */
export const PACKET_BLOCK_SIZES: readonly number[] = [23, 34, 40, 54];

/** A phone's stay on one PDCH, which carries its PDTCH and PACCH. */
export interface PacketChannel {
  /**
   * Sends a block in the radio block that begins with `frame`. Its length, one of `PACKET_BLOCK_SIZES`, selects the
   * coding scheme. The link holds it until then, so call this as soon as the frame is known, best from the listener
   * that saw the USF or the poll: a block whose frame has passed may be lost.
   */
  send(frame: number, data: Octets): void;
  /** Stops to listen. Blocks that were given to `send` still go out. */
  close(): void;
}

/** Layer 1 between the phones and one base station. The layers above do not know which radio implements it. */
export interface RadioLink {
  /** The station's name. */
  readonly station: string;
  /** Undefined on a radio that has no SCH to tell it. */
  readonly bsic: number | undefined;
  /** In dBm, at which a phone hears the BCCH carrier. */
  level(antenna: Antenna): number;
  /** Sends an access burst on the RACH of the carrier `arfcn`, and returns the frame that it goes in. */
  sendAccessBurst(antenna: Antenna, arfcn: number, request: number): number;
  /** The listener gets each downlink block of the PDCH but those of the PTCCH, whichever phone it is for. */
  openPacketChannel(antenna: Antenna, channel: PhysicalChannel, listener: BlockListener): PacketChannel;
  openDedicatedChannel(antenna: Antenna, tuning: Tuning, user: DedicatedUser): DedicatedLink;
}
