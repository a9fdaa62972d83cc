import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Background } from '@cellrig/history-db';
import type { Place } from '@cellrig/history-db/light';

/** Late enough not to hold up a run that is over at once. */
const FIRST_LOOK_MILLISECONDS = 200;
const FRESH_MILLISECONDS = 300_000;

/**
 * Knows what is wrong with the lab as a whole. That takes every test's results, so it is worked out before anybody asks,
 * and in a thread of its own, behind which no result waits.
 */
export class Lookout {
  #latest: Promise<Background> | undefined;

  constructor(private readonly place: Place) {
    const ignore = (): void => undefined;
    setTimeout(() => void this.background().catch(ignore), FIRST_LOOK_MILLISECONDS).unref();
    const renew = (background: Background): void => void (this.#latest = Promise.resolve(background));
    setInterval(() => void this.#look().then(renew, ignore), FRESH_MILLISECONDS).unref();
  }

  background(): Promise<Background> {
    return (this.#latest ??= this.#look().catch((error: unknown) => {
      this.#latest = undefined;
      throw error;
    }));
  }

  async #look(): Promise<Background> {
    const worker = new Worker(new URL('./background-main.js', import.meta.url), { workerData: this.place });
    const [background] = (await once(worker, 'message')) as [Background];
    return background;
  }
}
