import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { labClock } from '@cellrig/core';
import { Protocol } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import { Antenna } from '../radio/antenna.js';
import { FrameClock, HYPERFRAME } from '../radio/frame-clock.js';
import { ChannelType, type Block } from '../radio/gsmtap.js';
import type { RadioLink } from '../radio/link.js';
import { decodeCommonBlock, requestReference, type Grant, type Page } from './common-messages.js';
import type { PacketInfo } from './packet-information.js';
import type { CellInfo } from './system-information.js';

interface CellEvents {
  page: [Page];
  grant: [Grant, block: Octets, frame: number];
  ccch: [block: Octets, frame: number];
  packetInfo: [];
  allocation: [];
  lost: [];
}

/** A cell that is on the air, shared by all phones that hear it. Once `lost`, it never comes back as this object. */
export class Cell extends EventEmitter<CellEvents> {
  readonly clock = new FrameClock();
  /** Undefined until the cell has sent SI 13, which it does only while it has GPRS. */
  packetInfo: PacketInfo | undefined;
  /** The frequencies that its channels may hop over. Undefined until it has sent SI 1. */
  allocation: readonly number[] | undefined;

  constructor(
    readonly link: RadioLink,
    readonly arfcn: number,
    public info: CellInfo,
  ) {
    super();
    this.setMaxListeners(0);
  }

  /** Returns the reference by which the cell's answer names the burst. */
  sendAccessBurst(request: number, antenna = new Antenna()): number {
    return requestReference(request, this.link.sendAccessBurst(antenna, this.arfcn, request));
  }
}

/** Counted in ticks of a timer, so that a pause of this process does not pass for silence. */
const SILENT_SECONDS = 4;

/** Follows the common channels of one carrier, and so knows whether there is a cell on it. */
export class Beacon {
  cell: Cell | undefined;
  #packetInfo: PacketInfo | undefined;
  #allocation: readonly number[] | undefined;
  #silence = 0;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(
    private readonly link: RadioLink,
    private readonly arfcn: number,
    private readonly changed: () => void,
  ) {}

  receive({ type, frame, data }: Block): void {
    this.#silence = 0;
    this.cell?.clock.advanceTo(frame % HYPERFRAME);
    for (const announcement of decodeCommonBlock(data)) {
      if (announcement.type === 'cell') this.#learn(announcement.info, frame);
      else if (announcement.type === 'page') this.cell?.emit('page', announcement);
      else if (announcement.type === 'gprs') this.#learnPacketInfo(announcement.info);
      else if (announcement.type === 'allocation') this.#learnAllocation(announcement.arfcns);
      else this.cell?.emit('grant', announcement, data, frame);
    }
    if (type !== ChannelType.BCCH && data[1] === Protocol.RR) this.cell?.emit('ccch', data, frame);
  }

  lose(): void {
    const { cell } = this;
    if (!cell) return;
    clearInterval(this.#watchdog);
    this.cell = this.#packetInfo = this.#allocation = undefined;
    cell.emit('lost');
    this.changed();
  }

  #learnPacketInfo(info: PacketInfo | undefined): void {
    if (isDeepStrictEqual(info, this.#packetInfo)) return;
    this.#packetInfo = info;
    if (!this.cell) return;
    this.cell.packetInfo = info;
    this.cell.emit('packetInfo');
  }

  #learnAllocation(arfcns: readonly number[]): void {
    this.#allocation = arfcns;
    if (!this.cell) return;
    this.cell.allocation = arfcns;
    this.cell.emit('allocation');
  }

  #learn(info: CellInfo, frame: number): void {
    if (isDeepStrictEqual(info, this.cell?.info)) return;
    if (this.cell) this.cell.info = info;
    else {
      this.cell = new Cell(this.link, this.arfcn, info);
      this.cell.packetInfo = this.#packetInfo;
      this.cell.allocation = this.#allocation;
      this.cell.clock.advanceTo(frame % HYPERFRAME);
      this.#watchdog = labClock
        .setInterval(() => {
          if (++this.#silence > SILENT_SECONDS) this.lose();
        }, 1000)
        .unref();
    }
    this.changed();
  }
}
