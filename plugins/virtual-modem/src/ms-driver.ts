import { CellrigError, codeOf, messageOf, type Context, type Logger, type Modem } from '@cellrig/core';
import { LocationUpdateTest, type UpdateResult } from './location-update-test.js';

export interface Load {
  /** Modems switched on per second. Default: 2, which a cell with 12 SDCCHs keeps up with. */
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
    const results = await Promise.all(
      this.#modems.map(async (modem, index) => {
        await this.#context.sleep(index / rate);
        return this.#register(modem, timeout);
      }),
    );
    this.#results.splice(0, Infinity, ...results);
    this.#context.addKpis({ registration: this.#test.kpis() });
  }

  printStats(): void {
    for (const { label, failure } of this.#results) if (failure) this.#log.log(`${label}: ${failure}`);
    this.#log.log(JSON.stringify(this.#test.kpis()));
  }

  async #register(modem: Modem, timeout: number): Promise<UpdateResult> {
    const label = modem.label();
    const start = performance.now();
    try {
      await modem.connect();
      await this.#context.wait(`${label} registers`, () => modem.isRegistered(), { timeout, timestep: POLL });
      return { label, seconds: (performance.now() - start) / 1000 };
    } catch (error) {
      this.#context.signal.throwIfAborted();
      if (codeOf(error) !== 'rejected' && codeOf(error) !== 'timeout') throw error;
      return { label, failure: messageOf(error) };
    }
  }
}

export default (context: Context): MsDriver => new MsDriver(context);
