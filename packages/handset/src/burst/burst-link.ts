import { randomInt } from 'node:crypto';
import type { BitArray } from '../codec/bit-array.js';
import { soften } from '../coding/bits.js';
import { decodeSynchronisation, encodeAccess } from '../coding/control.js';
import { decodeSignallingBlock } from '../coding/radio-block.js';
import { dropIfMalformed, type Log } from '../errors.js';
import { NEAR_LEVEL, type Antenna } from '../radio/antenna.js';
import type { DedicatedLink, DedicatedUser } from '../radio/dedicated-link.js';
import { framesBetween, HYPERFRAME } from '../radio/frame-clock.js';
import { ChannelType, type Block } from '../radio/gsmtap.js';
import type { BlockListener, PacketChannel, PhysicalChannel, RadioLink, Tuning } from '../radio/link.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import { Transceiver, type TransceiverSite } from '../transceiver/transceiver.js';
import { BlockReceiver } from './blocks.js';
import { BurstDedicated } from './burst-dedicated.js';
import { BurstPacket } from './burst-packet.js';
import { synchronisationOf } from './formats.js';
import { common, isBcch, isRach, isSch } from './multiframe.js';
import { Path } from './path.js';

/** Whatever a phone does on the air, frame by frame, until it is over. */
interface Activity {
  readonly over: boolean;
  step(frame: TdmaFrame): void;
}

export interface BurstLinkUser {
  /** A block of the BCCH or the CCCH. */
  commonBlock(block: Block): void;
  /** The station has changed its power. */
  levelChanged(): void;
}

/** TS 45.002 6.4.1: combination v has SDCCHs beside the CCCH. */
const COMBINED = 5;
/** TS 44.018 3.3.1.1.2: the least number of RACH slots from which a phone picks one. */
const ACCESS_SPREAD = 8;

/** Layer 1 for all phones towards one osmo-bts-trx. The common channels are decoded once for all of them. */
export class BurstLink implements RadioLink {
  readonly station: string;
  readonly transceiver: Transceiver;
  bsic: number | undefined;
  readonly #activities = new Set<Activity>();
  #common: { readonly arfcn: number; readonly receiver: BlockReceiver } | undefined;
  #frame = 0;
  /** Of the BCCH carrier, from the nominal power. */
  #attenuation = 0;

  constructor(
    site: TransceiverSite,
    private readonly user: BurstLinkUser,
    private readonly log: Log,
  ) {
    this.station = site.label;
    this.transceiver = new Transceiver(site, (frame) => this.#step(frame), log);
  }

  level(antenna: Antenna): number {
    return NEAR_LEVEL - this.#attenuation - antenna.attenuation(this.station);
  }

  sendAccessBurst(antenna: Antenna, arfcn: number, request: number): number {
    let slot = this.#frame;
    for (let left = 1 + randomInt(ACCESS_SPREAD); left > 0; left -= Number(isRach(slot, this.#combined)))
      slot = (slot + 1) % HYPERFRAME;
    const path = this.#path(antenna, { carrier: arfcn, timeslot: 0 });
    this.#activities.add(new Access(path, slot, encodeAccess(request, this.bsic ?? 0)));
    return slot;
  }

  openDedicatedChannel(antenna: Antenna, tuning: Tuning, user: DedicatedUser): DedicatedLink {
    const channel = new BurstDedicated(this.#path(antenna, tuning), tuning, this.bsic ?? 0, user);
    this.#activities.add(channel);
    return channel;
  }

  openPacketChannel(antenna: Antenna, physical: PhysicalChannel, listener: BlockListener): PacketChannel {
    const resume = (): void => void this.#activities.add(channel);
    const channel = new BurstPacket(this.#path(antenna, physical), listener, resume);
    resume();
    return channel;
  }

  get #combined(): boolean {
    return this.transceiver.carriers[0]?.combinations[0] === COMBINED;
  }

  /**
   * The cell's own training sequence is the BSIC's colour code (TS 45.002 5.2.3). Without an antenna, the path is that
   * of the shared receiver, which hears the station well at any power.
   */
  #path(antenna: Antenna | undefined, { carrier, timeslot, tsc = (this.bsic ?? 0) & 7 }: PhysicalChannel): Path {
    return new Path({ carrier, timeslot, tsc }, () => antenna?.attenuation(this.station) ?? -this.#attenuation);
  }

  #step(frame: TdmaFrame): void {
    this.#frame = frame.number;
    if (isSch(frame.number)) this.#synchronise(frame);
    dropIfMalformed(this.log, 'block', () => this.#common?.receiver.step(frame, common(frame.number, this.#combined)));
    for (const activity of [...this.#activities]) {
      dropIfMalformed(this.log, 'block', () => activity.step(frame));
      if (activity.over) this.#activities.delete(activity);
    }
  }

  #synchronise(frame: TdmaFrame): void {
    const arfcn = this.transceiver.carriers[0]?.arfcn ?? -1;
    const burst = frame.receive(arfcn, 0);
    const told = burst && decodeSynchronisation(soften(synchronisationOf(burst.bits)));
    if (!burst || told?.frame !== frame.number) return;
    if (burst.attenuation !== this.#attenuation) {
      this.#attenuation = burst.attenuation;
      this.user.levelChanged();
    }
    if (told.bsic === this.bsic && arfcn === this.#common?.arfcn) return;
    this.bsic = told.bsic;
    this.log(`${this.station} is on ARFCN ${arfcn} with BSIC ${told.bsic}`);
    const channel = { arfcn, timeslot: 0, subslot: 0, uplink: false };
    const receiver = new BlockReceiver(this.#path(undefined, { carrier: arfcn, timeslot: 0 }), (bursts, _, last) => {
      const data = decodeSignallingBlock(bursts);
      const type = isBcch(last.number) ? ChannelType.BCCH : ChannelType.CCCH;
      if (data) this.user.commonBlock({ ...channel, type, frame: last.number - 3, data });
    });
    this.#common = { arfcn, receiver };
  }
}

/** One access burst that waits for its slot. */
class Access implements Activity {
  over = false;

  constructor(
    private readonly path: Path,
    private readonly slot: number,
    private readonly coded: BitArray,
  ) {}

  step(frame: TdmaFrame): void {
    if (frame.number === this.slot) this.path.transmitAccess(frame, this.coded);
    this.over = framesBetween(frame.number, this.slot) <= 0;
  }
}
