import { FRAME_MILLISECONDS } from './codecs.js';
import { SEQUENCES, TIMES, type Stamp } from './stamp.js';

/** What a phone has heard since it began to listen. Times are in milliseconds. */
export interface Hearing {
  /** Who spoke the last intact frame. `received`, `lost`, `delay` and `jitter` begin anew when that changes. */
  readonly voice: number | undefined;
  /** Frames that came intact. */
  readonly received: number;
  /** Frames between the first and the last intact one that did not. */
  readonly lost: number;
  /** Frames that came with wrong bits, such as those that a station makes up for a lost one. */
  readonly damaged: number;
  /** The mean, from mouth to ear. */
  readonly delay: number;
  /** The mean difference in delay between one frame and the next. */
  readonly jitter: number;
  /** The longest time for which a frame was overdue, up to now. */
  readonly longestGap: number;
}

/** Keeps the figures of one stretch of listening. */
export class Meter {
  #last: { readonly stamp: Stamp; readonly delay: number } | undefined;
  #lastHeard: number;
  #sums = { received: 0, lost: 0, delay: 0, jitter: 0 };
  #damaged = 0;
  #longestSilence = 0;

  constructor(now: number) {
    this.#lastHeard = now;
  }

  damaged(): void {
    this.#damaged++;
  }

  heard(stamp: Stamp, now: number): void {
    const delay = (Math.floor(now) - stamp.time) % TIMES;
    const last = this.#last?.stamp.voice === stamp.voice ? this.#last : undefined;
    if (last) {
      const step = (stamp.sequence - last.stamp.sequence + SEQUENCES) % SEQUENCES;
      // A repeated or overtaken frame is of no use to a listener.
      if (step === 0 || step > SEQUENCES / 2) return;
      this.#sums.lost += step - 1;
      this.#sums.jitter += Math.abs(delay - last.delay);
    } else this.#sums = { received: 0, lost: 0, delay: 0, jitter: 0 };
    this.#sums.received++;
    this.#sums.delay += delay;
    this.#longestSilence = Math.max(this.#longestSilence, now - this.#lastHeard);
    this.#lastHeard = now;
    this.#last = { stamp, delay };
  }

  read(now: number): Hearing {
    const { received, lost, delay, jitter } = this.#sums;
    return {
      voice: this.#last?.stamp.voice,
      received,
      lost,
      damaged: this.#damaged,
      delay: delay / Math.max(1, received),
      jitter: jitter / Math.max(1, received - 1),
      longestGap: Math.max(0, Math.max(this.#longestSilence, now - this.#lastHeard) - FRAME_MILLISECONDS),
    };
  }
}
