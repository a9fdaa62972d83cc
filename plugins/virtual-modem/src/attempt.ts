import { codeOf, labClock, messageOf, type Modem } from '@cellrig/core';
import type { UpdateResult } from './location-update-test.js';

/** One modem's timed attempt to register, which begins when this is made. */
export class Attempt {
  readonly #start = labClock.monotonic();
  #isRegistered = (): boolean => false;

  constructor(
    private readonly modem: Modem,
    private readonly timeout: number,
  ) {
    // Until the modem is on, it may still be registered from before.
    modem.connect().then(
      () => (this.#isRegistered = () => modem.isRegistered()),
      (error: unknown) =>
        (this.#isRegistered = () => {
          throw error;
        }),
    );
  }

  /** Undefined while the attempt goes on. Throws if the modem itself has failed. */
  result(): UpdateResult | undefined {
    const label = this.modem.label();
    const seconds = (labClock.monotonic() - this.#start) / 1000;
    try {
      if (this.#isRegistered()) return { label, seconds };
    } catch (error) {
      if (codeOf(error) !== 'rejected') throw error;
      return { label, failure: messageOf(error) };
    }
    return seconds > this.timeout ? { label, failure: `${label} did not register in ${this.timeout} s` } : undefined;
  }
}
