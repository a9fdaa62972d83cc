import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Protocol } from '../codec/message.js';
import type { Octets } from '../codec/octets.js';
import { FrameClock, HYPERFRAME } from '../radio/frame-clock.js';
import { ChannelType, type Block } from '../radio/gsmtap.js';
import type { RadioLink } from '../radio/link.js';
import { decodeCommonBlock, type Grant, type Page } from './common-messages.js';
import type { PacketInfo } from './packet-information.js';
import type { CellInfo } from './system-information.js';

interface CellEvents {
  page: [Page];
  grant: [Grant, block: Octets, frame: number];
  ccch: [block: Octets, frame: number];
  packetInfo: [];
  lost: [];
}

/** A cell that is on the air, shared by all phones that hear it. Once `lost`, it never comes back as this object. */
export class Cell extends EventEmitter<CellEvents> {
  readonly clock = new FrameClock();
  /** Undefined until the cell has sent SI 13, which it does only while it has GPRS. */
  packetInfo: PacketInfo | undefined;

  constructor(
    readonly link: RadioLink,
    readonly arfcn: number,
    public info: CellInfo,
  ) {
    super();
    this.setMaxListeners(0);
  }
}

/** Counted in ticks of a timer, so that a pause of this process does not pass for silence. */
const SILENT_SECONDS = 4;

/** Follows the common channels of one carrier, and so knows whether there is a cell on it. */
export class Beacon {
  cell: Cell | undefined;
  #packetInfo: PacketInfo | undefined;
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
      else this.cell?.emit('grant', announcement, data, frame);
    }
    if (type !== ChannelType.BCCH && data[1] === Protocol.RR) this.cell?.emit('ccch', data, frame);
  }

  lose(): void {
    const { cell } = this;
    if (!cell) return;
    clearInterval(this.#watchdog);
    this.cell = this.#packetInfo = undefined;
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

  #learn(info: CellInfo, frame: number): void {
    if (isDeepStrictEqual(info, this.cell?.info)) return;
    if (this.cell) this.cell.info = info;
    else {
      this.cell = new Cell(this.link, this.arfcn, info);
      this.cell.packetInfo = this.#packetInfo;
      this.cell.clock.advanceTo(frame % HYPERFRAME);
      this.#watchdog = setInterval(() => {
        if (++this.#silence > SILENT_SECONDS) this.lose();
      }, 1000).unref();
    }
    this.changed();
  }
}
