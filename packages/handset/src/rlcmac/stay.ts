import type { BitWriter } from '../csn1/bits.js';
import type { Log } from '../errors.js';
import { FRAMES_PER_SECOND, type Cancel, type FrameClock } from '../radio/frame-clock.js';
import type { CellOptions } from './cell-options.js';
import type { Coding } from './data-block.js';
import type { Timeslots } from './timeslots.js';

/** Who the phone is on the radio. */
export interface Terminal {
  readonly tlli: number;
  /** For a while after a new TLLI is assigned, the network may use the old one. */
  owns(tlli: number): boolean;
}

/** What both directions share while the phone does packet data in one cell. */
export interface Stay {
  readonly terminal: Terminal;
  readonly options: CellOptions;
  readonly capability: BitWriter;
  readonly clock: FrameClock;
  readonly timeslots: Timeslots;
  readonly log: Log;
  /** A flow has begun or ended, or has other timeslots. */
  changed(): void;
  /** A data block has been sent or received in a flow of that many timeslots. */
  used(direction: 'uplink' | 'downlink', timeslots: number, coding: Coding): void;
}

/** A timer in the cell's time. Starting it again replaces what it was to do. */
export class Timer {
  #cancel: Cancel | undefined;

  constructor(private readonly clock: FrameClock) {}

  get running(): boolean {
    return this.#cancel !== undefined;
  }

  start(seconds: number, expire: () => void): void {
    this.stop();
    this.#cancel = this.clock.after(seconds * FRAMES_PER_SECOND, () => {
      this.#cancel = undefined;
      expire();
    });
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
