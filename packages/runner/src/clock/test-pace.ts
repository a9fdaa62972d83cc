import { labClock } from '@cellrig/core';
import type { TestContext } from '../context/test-context.js';
import type { PaceResult } from '../report/results.js';
import { LagMeter } from './lag-meter.js';

/** One test on the lab's clock: when it began, how long it took, and how far the network fell behind. */
export class TestPace {
  readonly start = labClock.now();
  readonly #realStart = Date.now();
  readonly #speed = labClock.speed;
  readonly #meter: LagMeter | undefined;

  constructor({ supervisor, waits }: TestContext) {
    if (this.#speed > 1) this.#meter = new LagMeter(this.#speed, () => supervisor.localPids(), waits.budget);
  }

  /** When the test's code has ended. Returns the time. */
  stop(): number {
    this.#meter?.stop();
    return labClock.now();
  }

  /** Undefined in real time. */
  result(): PaceResult | undefined {
    const seconds = (labClock.now() - this.start) / 1000;
    return this.#meter && { speed: this.#speed, realStart: this.#realStart, seconds, lag: this.#meter.worst };
  }
}
