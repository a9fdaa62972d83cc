import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { octets } from '../codec/octets.js';
import { FrameClock, HYPERFRAME, MULTIFRAME } from '../radio/frame-clock.js';
import { ChannelType, type Block } from '../radio/gsmtap.js';
import type { RadioLink } from '../radio/link.js';
import { decodeCommonBlock, requestReference, type Grant, type Page } from './common-messages.js';
import type { CellInfo } from './system-information.js';

/** A cell that is on the air, shared by all phones that hear it. Once `lost`, it never comes back as this object. */
export class Cell extends EventEmitter<{ page: [Page]; grant: [Grant]; lost: [] }> {
  readonly clock = new FrameClock();
  #lastAccess = 0;

  constructor(
    readonly link: RadioLink,
    readonly arfcn: number,
    public info: CellInfo,
  ) {
    super();
    this.setMaxListeners(0);
  }

  /** Sends an access burst, in a frame that no other phone on this Air has used, and returns its reference. */
  sendAccessBurst(request: number): number {
    const ahead = (this.#lastAccess - this.clock.frame + HYPERFRAME) % HYPERFRAME;
    const frame = ((ahead < 4 * MULTIFRAME ? this.#lastAccess : this.clock.frame) + 1) % HYPERFRAME;
    this.#lastAccess = frame;
    this.link.send({ arfcn: this.arfcn, timeslot: 0, type: ChannelType.RACH, subslot: 0 }, frame, octets(request));
    return requestReference(request, frame);
  }
}

/** Counted in ticks of a timer, so that a pause of this process does not pass for silence. */
const SILENT_SECONDS = 4;

/** Follows the common channels of one carrier, and so knows whether there is a cell on it. */
export class Beacon {
  cell: Cell | undefined;
  #silence = 0;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(
    private readonly link: RadioLink,
    private readonly arfcn: number,
    private readonly changed: () => void,
  ) {}

  receive({ frame, data }: Block): void {
    this.#silence = 0;
    this.cell?.clock.advanceTo(frame % HYPERFRAME);
    for (const announcement of decodeCommonBlock(data)) {
      if (announcement.type === 'cell') this.#learn(announcement.info, frame);
      else if (announcement.type === 'page') this.cell?.emit('page', announcement);
      else this.cell?.emit('grant', announcement);
    }
  }

  lose(): void {
    const { cell } = this;
    if (!cell) return;
    clearInterval(this.#watchdog);
    this.cell = undefined;
    cell.emit('lost');
    this.changed();
  }

  #learn(info: CellInfo, frame: number): void {
    if (isDeepStrictEqual(info, this.cell?.info)) return;
    if (this.cell) this.cell.info = info;
    else {
      this.cell = new Cell(this.link, this.arfcn, info);
      this.cell.clock.advanceTo(frame % HYPERFRAME);
      this.#watchdog = setInterval(() => {
        if (++this.#silence > SILENT_SECONDS) this.lose();
      }, 1000).unref();
    }
    this.changed();
  }
}
