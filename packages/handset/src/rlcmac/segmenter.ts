import type { Octets } from '../codec/octets.js';
import type { Backlog } from './backlog.js';
import { dataSize, type Coding, type UplinkData } from './data-block.js';

/** The countdown value of a flow whose end is not in sight. */
const FAR = 15;

export interface Shape {
  readonly coding: Coding;
  readonly tlli: number | undefined;
  readonly timeslots: number;
}

export interface Segment extends Omit<UplinkData, 'sequence'> {
  /** The frames that end in this block. */
  readonly completes: readonly Octets[];
}

/** Fills the blocks of one uplink flow from the backlog, and counts down to its end (TS 44.060 9.1.11, 9.3.1). */
export class Segmenter {
  #countdown = FAR;
  /** The frames that this flow has taken on, of which the first may be partly sent. */
  readonly #taken: Octets[] = [];
  #sent = 0;

  /** `countdownFrom` is the cell's BS_CV_MAX. */
  constructor(
    private readonly backlog: Backlog,
    private readonly countdownFrom: number,
  ) {}

  get finished(): boolean {
    return this.#countdown === 0;
  }

  get unsent(): readonly Octets[] {
    return this.#taken;
  }

  next({ coding, tlli, timeslots }: Shape): Segment {
    const delimiters: { length: number; more: boolean }[] = [];
    const data: Octets[] = [];
    const completes: Octets[] = [];
    let space = dataSize(coding) - (tlli === undefined ? 0 : 4);
    while (space > 0) {
      const frame = this.#current();
      if (!frame) break;
      const left = frame.length - this.#sent;
      const another = this.#taken.length > 1 || (this.#open && this.backlog.length > 0);
      // 10.4.14: only the flow's last frame may fill its block unmarked. Another leaves an octet for the next block.
      if (left < space || (left === space && another)) {
        space--;
        delimiters.push({ length: left <= space ? left : 0, more: another && left < space });
      }
      const size = Math.min(left, space);
      data.push(frame.subarray(this.#sent, this.#sent + size));
      this.#sent += size;
      space -= size;
      if (size < left) break;
      completes.push(frame);
      this.#taken.shift();
      this.#sent = 0;
    }
    return { coding, tlli, delimiters, data, completes, countdown: this.#count(dataSize(coding) * timeslots) };
  }

  /** Once the countdown has begun, a new frame has to wait for the next flow. */
  get #open(): boolean {
    return this.#countdown === FAR;
  }

  #current(): Octets | undefined {
    if (this.#taken.length === 0 && this.#open) this.#take();
    return this.#taken[0];
  }

  #take(): void {
    const frame = this.backlog.shift();
    if (frame) this.#taken.push(frame);
  }

  #count(octetsPerRound: number): number {
    const taken = this.#taken.reduce((sum, frame) => sum + frame.length, -this.#sent);
    const rounds = Math.ceil((taken + (this.#open ? this.backlog.octets : 0)) / octetsPerRound);
    if (this.#open && (rounds >= FAR || rounds > this.countdownFrom)) return FAR;
    while (this.#open && this.backlog.length > 0) this.#take();
    // The value never rises, even if the network orders a coding scheme that takes more blocks.
    return (this.#countdown = Math.min(this.#countdown, rounds));
  }
}
