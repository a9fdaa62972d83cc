import { octets, type Octets } from '../codec/octets.js';
import { ahead, MODULUS, WINDOW, type Acknowledgement, type DownlinkData } from './data-block.js';

/** 9.1.12: the longest LLC frame. */
const MAX_FRAME = 1560;

/** The receiving end of a downlink flow in acknowledged mode (TS 44.060 9.1): blocks in any order, frames in order. */
export class Receiver {
  /** Whether the last block has come, and all before it. */
  complete = false;
  /** V(Q) */
  #oldest = 0;
  /** V(R) */
  #next = 0;
  readonly #early = new Map<number, DownlinkData>();
  #pieces: Octets[] = [];

  /** Returns the frames that the block completes. */
  accept(block: DownlinkData): Octets[] {
    const offset = ahead(block.sequence, this.#oldest);
    if (this.complete || offset >= WINDOW) return [];
    this.#early.set(block.sequence, block);
    if (offset >= ahead(this.#next, this.#oldest)) this.#next = (block.sequence + 1) % MODULUS;

    const frames: Octets[] = [];
    for (let due = this.#early.get(this.#oldest); due; due = this.#early.get(this.#oldest)) {
      this.#early.delete(this.#oldest);
      this.#oldest = (this.#oldest + 1) % MODULUS;
      this.complete ||= due.final;
      for (const { data, last } of due.pieces) {
        // A frame without end must not take all memory. What is left of it fails its checksum.
        if (this.#pieces.push(data) > MAX_FRAME) this.#pieces = [];
        if (last) frames.push(octets(...this.#pieces.splice(0)));
      }
    }
    return frames.filter((frame) => frame.length > 0);
  }

  /** 9.1.8.1 */
  acknowledgement(): Acknowledgement {
    const open = ahead(this.#next, this.#oldest);
    const received = Array.from({ length: WINDOW }, (_, index) => {
      const back = WINDOW - index;
      return back > open || this.#early.has(ahead(this.#next, back));
    });
    return { final: this.complete, start: this.#next, received };
  }
}
