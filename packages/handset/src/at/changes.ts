import { labClock } from '@cellrig/core';

/** Lets a command wait until the phone has reached some state. */
export class Changes {
  readonly #waiting = new Set<() => void>();

  /** To call whenever the state may have changed. */
  readonly signal = (): void => {
    for (const check of this.#waiting) check();
  };

  /** Resolves to whether the condition came true in time. */
  until(condition: () => boolean, seconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (met: boolean): void => {
        clearTimeout(timer);
        this.#waiting.delete(check);
        resolve(met);
      };
      const check = (): void => {
        if (condition()) finish(true);
      };
      const timer = labClock.setTimeout(() => finish(false), seconds * 1000).unref();
      this.#waiting.add(check);
      check();
    });
  }
}
