/** TS 45.002 4.3.3 */
export const HYPERFRAME = 26 * 51 * 2048;
export const MULTIFRAME = 51;
export const FRAMES_PER_SECOND = 26_000 / 120;

export type Cancel = () => void;

/**
 * Time as the base station counts it. The timers of the lower layers run on this and not on the wall clock, so that a
 * busy machine, which stalls the station or the phone for a moment, does not make them expire.
 */
export class FrameClock {
  #frame = 0;
  #elapsed = 0;
  readonly #timers = new Set<{ readonly due: number; readonly expire: () => void }>();

  /** The last frame number that was heard. */
  get frame(): number {
    return this.#frame;
  }

  advanceTo(frame: number): void {
    // A station that restarts counts from 0 again, which must not expire everything.
    this.#elapsed += Math.min((frame - this.#frame + HYPERFRAME) % HYPERFRAME, MULTIFRAME);
    this.#frame = frame;
    for (const timer of this.#timers) {
      if (timer.due > this.#elapsed) continue;
      this.#timers.delete(timer);
      timer.expire();
    }
  }

  after(frames: number, expire: () => void): Cancel {
    const timer = { due: this.#elapsed + Math.max(1, frames), expire };
    this.#timers.add(timer);
    return () => this.#timers.delete(timer);
  }
}
