import { labClock } from '@cellrig/core';
import { after } from '../context/deadline.js';

/**
 * The time that a test has used of its timeout. It passes with the lab's clock, but in real time while a program
 * starts or code is loaded: that takes as long at any speed, and would use up the timeout of a test that is not slow.
 */
export class Budget {
  readonly #watchers = new Set<() => void>();
  #starts = 0;
  #used = 0;
  #asOf = performance.now();
  #lastStart = -Infinity;

  /** Whether a program was starting at or after a `performance.now()`. */
  startingSince(time: number): boolean {
    return this.#starts > 0 || this.#lastStart >= time;
  }

  /** Returns the function that ends it. */
  beginRealTime(): () => void {
    let over = false;
    this.#change(1);
    return () => {
      if (!over) this.#change(-1);
      over = true;
    };
  }

  inRealTime<T>(work: Promise<T>): Promise<T> {
    return labClock.speed === 1 ? work : work.finally(this.beginRealTime());
  }

  /** Calls back once that many more seconds are used. Returns a function that cancels. */
  after(seconds: number, callback: () => void): () => void {
    if (labClock.speed === 1) return after(seconds, callback);
    const limit = this.#settle() + seconds;
    let stopTimer = (): void => undefined;
    const cancel = (): void => {
      stopTimer();
      this.#watchers.delete(watch);
    };
    const expire = (): void => {
      if (this.#settle() < limit) return watch();
      cancel();
      callback();
    };
    const watch = (): void => {
      stopTimer();
      stopTimer = after(Math.max(0, limit - this.#settle()) / this.#rate(), expire);
    };
    this.#watchers.add(watch);
    watch();
    return cancel;
  }

  #rate(): number {
    return this.#starts > 0 ? 1 : labClock.speed;
  }

  #settle(): number {
    const now = performance.now();
    this.#used += ((now - this.#asOf) / 1000) * this.#rate();
    this.#asOf = now;
    return this.#used;
  }

  #change(by: number): void {
    this.#settle();
    this.#starts += by;
    this.#lastStart = this.#asOf;
    for (const watch of this.#watchers) watch();
  }
}
