import { labClock } from '@cellrig/core';
import { octets } from '../codec/octets.js';
import { FRAMES_PER_SECOND, framesBetween } from './frame-clock.js';
import type { Block } from './gsmtap.js';

/** A dummy control block from no TLLI (TS 44.060 11.2.8b). tshark would take a block of no length for malformed. */
const NOTHING = octets(0x40, 0x0f, 0xff, 0xff, 0xff, 0xff, new Uint8Array(17).fill(0x2b));

const slotOf = ({ arfcn, timeslot }: Block): string => `${arfcn} ${timeslot}`;

/**
 * The uplink of a station's PDCHs on GSMTAP. Its blocks are osmo-pcu's only clock: the PCU takes each for the sign
 * that all earlier ones are over, so none may leave early or overtake another.
 */
export class GsmtapPackets {
  /** Blocks whose frame has not come, the earliest first. */
  readonly #held: Block[] = [];
  /** The frame of the last block on each PDCH. */
  readonly #last = new Map<string, number>();
  #release: NodeJS.Timeout | undefined;
  #frame = 0;

  constructor(private readonly transmit: (block: Block) => void) {}

  send(block: Block): void {
    const before = this.#held.findLastIndex(({ frame }) => framesBetween(frame, block.frame) >= 0);
    this.#held.splice(before + 1, 0, block);
    this.#sendUpTo(this.#frame);
  }

  advanceTo(frame: number): void {
    this.#frame = frame;
    if (this.#held.length > 0) this.#sendUpTo(frame);
  }

  /**
   * Takes a PDCH's downlink block. A receiver would report the uplink block of that time even if it is empty, and
   * osmo-bts-virtual does not. Its PCU would then quote wrong frames, and never learn that a poll went unanswered.
   */
  fillIn(downlink: Block): void {
    if (this.#last.get(slotOf(downlink)) !== downlink.frame) this.#emit({ ...downlink, uplink: true, data: NOTHING });
  }

  #sendUpTo(now: number): void {
    clearTimeout(this.#release);
    for (let [next] = this.#held; next; [next] = this.#held) {
      const { frame } = next;
      const wait = framesBetween(now, frame);
      if (wait > 0) {
        // An idle PDCH is silent, so no block may come to tell that the frame is there.
        const ms = (1000 * (wait + 1)) / FRAMES_PER_SECOND;
        this.#release = labClock.setTimeout(() => this.#sendUpTo(frame), ms).unref();
        return;
      }
      this.#held.shift();
      this.#emit(next);
    }
  }

  #emit(block: Block): void {
    this.#last.set(slotOf(block), block.frame);
    this.transmit(block);
  }
}
