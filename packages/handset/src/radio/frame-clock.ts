import { labClock } from '@cellrig/core';

/** TS 45.002 4.3.3 */
export const HYPERFRAME = 26 * 51 * 2048;
export const MULTIFRAME = 51;
export const FRAMES_PER_SECOND = 26_000 / 120;

export type Cancel = () => void;

/** How many frames `to` lies after `from`; negative if before. */
export function framesBetween(from: number, to: number): number {
  return ((to - from + 1.5 * HYPERFRAME) % HYPERFRAME) - HYPERFRAME / 2;
}

/**
 * Time as the base station counts it. A timer of the lower layers expires when its time has passed both here and on
 * the wall clock. So neither a station that a busy machine has stalled makes it expire early, nor the rush of old
 * frames that a stalled phone has to catch up with.
 */
export class FrameClock {
  #frame = 0;
  #elapsed = 0;
  readonly #timers = new Set<{ readonly due: number; readonly notBefore: number; readonly expire: () => void }>();

  /** `now` is the wall clock, in milliseconds. */
  constructor(private readonly now: () => number = () => labClock.monotonic()) {}

  /** The last frame number that was heard. */
  get frame(): number {
    return this.#frame;
  }

  advanceTo(frame: number): void {
    // A station that restarts counts from 0 again, which must not expire everything.
    this.#elapsed += Math.min((frame - this.#frame + HYPERFRAME) % HYPERFRAME, MULTIFRAME);
    this.#frame = frame;
    for (const timer of this.#timers) {
      if (timer.due > this.#elapsed || timer.notBefore > this.now()) continue;
      this.#timers.delete(timer);
      timer.expire();
    }
  }

  after(frames: number, expire: () => void): Cancel {
    const notBefore = this.now() + (1000 * frames) / FRAMES_PER_SECOND;
    const timer = { due: this.#elapsed + Math.max(1, frames), notBefore, expire };
    this.#timers.add(timer);
    return () => this.#timers.delete(timer);
  }
}
