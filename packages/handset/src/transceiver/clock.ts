import { labClock } from '@cellrig/core';
import { FRAMES_PER_SECOND, framesBetween, HYPERFRAME } from '../radio/frame-clock.js';
import type { Understudy } from './understudy.js';

/** osmo-bts-trx starts its timer only for an indication that is more than 50 frames from 0. */
const FIRST_FRAME = 26 * 51;
/** It shuts down after 400 frames without an indication. */
const INDICATION_FRAMES = 51;
/** Milliseconds between looks at whether the station still sends, and after how many it counts as stalled. */
const WATCH = 25;
const STALLED = 3;
/** Looks between indications to a station that has not begun to send. That is longer than any lead of its bursts. */
const RETRY = 5;
/** Frames by which the two clocks may differ through rounding. */
const SLACK = 2;

/**
 * The frame clock that a transceiver gives its station. The station counts frames on a timer of its own, and the
 * indications only set it right. So they tell the wall clock's frame, which is true however far behind this process is
 * with the station's bursts.
 */
export class MasterClock {
  /** The frame at time 0 of `labClock.monotonic`. */
  #origin = FIRST_FRAME - (labClock.monotonic() * FRAMES_PER_SECOND) / 1000;
  /** The last indications before the station began to send. It ignores one that overtakes the answer to POWERON. */
  #offers: number[] = [];
  /** By how many frames the station sends ahead of its clock. */
  #advance: number | undefined;
  #indicated = 0;
  #silentWatches = 0;
  readonly #watch = labClock.setInterval(() => this.#look(), WATCH).unref();

  constructor(
    private readonly send: (indication: string) => void,
    private readonly understudy: Pick<Understudy, 'beat' | 'stop'>,
  ) {
    this.#offers.push(this.#indicate());
  }

  /** The station has sent a new frame. */
  heard(frame: number): void {
    this.#silentWatches = 0;
    this.#advance ??= Math.min(...this.#offers.map((offer) => framesBetween(offer, frame)).filter((lead) => lead >= 0));
    // A station that has got ahead is followed, since to hold it back would make a hole in every call.
    const lead = framesBetween(this.#now(), frame) - this.#advance;
    if (lead > SLACK) this.#origin += lead;
    if (framesBetween(this.#indicated, this.#now()) >= INDICATION_FRAMES) this.#indicate();
  }

  stop(): void {
    clearInterval(this.#watch);
    this.understudy.stop();
  }

  /**
   * A station that gets no CPU for 50 frames takes that for a fault of the clock and shuts down, unless an indication
   * of a later frame waits for it when it wakes. It gets one alone: it would go back in time for any further one.
   */
  #look(): void {
    this.understudy.beat(this.#now());
    this.#silentWatches++;
    if (this.#advance === undefined) {
      if (this.#silentWatches % RETRY === 0) this.#offers = [...this.#offers.slice(-50), this.#indicate()];
    } else if (this.#silentWatches === STALLED) this.#indicate();
  }

  #now(): number {
    return Math.floor(this.#origin + (labClock.monotonic() * FRAMES_PER_SECOND) / 1000) % HYPERFRAME;
  }

  #indicate(): number {
    const frame = (this.#indicated = this.#now());
    this.send(`IND CLOCK ${frame}\0`);
    return frame;
  }
}
