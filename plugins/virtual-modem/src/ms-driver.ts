import { CellrigError, labClock, type Context, type Logger, type Modem } from '@cellrig/core';
import { Attempt } from './attempt.js';
import { LocationUpdateTest, type UpdateResult } from './location-update-test.js';

export interface Load {
  /** Modems switched on per second, at most. Default: 2, which a cell with 12 SDCCHs keeps up with. */
  readonly rate?: number;
  /** Seconds that each has to register. Default: 60. */
  readonly timeout?: number;
}

/** The resolution of the measured times, in seconds. */
const POLL = 0.02;

/** Switches modems on at a steady rate, whether or not the network keeps up, and times their registration. */
export class MsDriver {
  readonly #context: Context;
  readonly #log: Logger;
  readonly #modems: Modem[] = [];
  readonly #results: UpdateResult[] = [];
  readonly #test = new LocationUpdateTest(this.#results);

  constructor(context: Context) {
    this.#context = context;
    this.#log = context.log.child('ms-driver');
  }

  subscriberAdd(subscriber: Modem): void {
    this.#modems.push(subscriber);
  }

  /** Where the results will be. `ul_test`, for update location, is the only test. */
  addTest(testName: string): LocationUpdateTest {
    if (testName !== 'ul_test')
      throw new CellrigError('invalid', `the MS driver has no test ${JSON.stringify(testName)}. Use "ul_test"`);
    return this.#test;
  }

  /** Resolves when each modem has registered, been rejected or run out of time. Reports the KPIs `registration`. */
  async runTest({ rate = 2, timeout = 60 }: Load = {}): Promise<void> {
    if (!(rate > 0 && timeout > 0))
      throw new CellrigError('invalid', `the MS driver needs a rate and a timeout above 0, not ${rate} and ${timeout}`);
    this.#results.length = 0;
    const waiting = [...this.#modems];
    const attempts = new Set<Attempt>();
    const nowDue = pace(rate);
    // One poll serves them all: a hundred of their own would take the time that the phones need.
    const step = (): boolean => {
      for (const modem of waiting.splice(0, nowDue())) attempts.add(new Attempt(modem, timeout));
      for (const attempt of attempts) {
        const result = attempt.result();
        if (!result) continue;
        this.#results.push(result);
        attempts.delete(attempt);
      }
      return waiting.length + attempts.size === 0;
    };
    await this.#context.wait(`${this.#modems.length} modems register`, step, {
      timeout: Infinity,
      timestep: POLL,
      explain: () => `${attempts.size} are still trying, and ${waiting.length} are not switched on yet`,
    });
    this.#context.addKpis({ registration: this.#test.kpis() });
  }

  printStats(): void {
    for (const { failure } of this.#results) if (failure) this.#log.log(failure);
    this.#log.log(JSON.stringify(this.#test.kpis()));
  }
}

/** Tells at each call how many more are due. Time for which this process was stalled is not made up in a burst. */
function pace(rate: number): () => number {
  let credit = 1;
  let last = labClock.monotonic();
  return () => {
    const now = labClock.monotonic();
    credit = Math.min(credit + (rate * (now - last)) / 1000, 1 + 2 * POLL * rate);
    last = now;
    const due = Math.floor(credit);
    credit -= due;
    return due;
  };
}

export default (context: Context): MsDriver => new MsDriver(context);
