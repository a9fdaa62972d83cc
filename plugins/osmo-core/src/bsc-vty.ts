import type { Context, Endpoint, Logger } from '@cellrig/core';
import { Vty } from '@cellrig/osmocom';

/** A row of `show lchan summary`. */
const LCHAN = /^BTS (\d+), TRX (\d+), Timeslot (\d+) *([^,]*), Lchan (\d+),.* State (\w+)/;

/** The BSC's console, which can also tell the logical channels in use. */
export class BscVty extends Vty {
  readonly #log: Logger;

  constructor(context: Context, endpoint: Endpoint) {
    super(context, 'osmo-bsc', endpoint);
    this.#log = context.log.child('osmo-bsc');
  }

  /** Each as `BTS-TRX-TIMESLOT-SUBSLOT COMBINATION STATE`: `0-0-2-0 TCH/F ESTABLISHED`. */
  async getActiveLchans(): Promise<string[]> {
    return (await this.cmd('show lchan summary')).flatMap((row) => {
      const [, bts, trx, timeslot, combination, subslot, state] = LCHAN.exec(row) ?? [];
      return state === undefined ? [] : [[bts, trx, timeslot, subslot].join('-'), combination, state].join(' ');
    });
  }

  /** Whether an active channel begins with each of `expected`, and none with any of `notExpected`. */
  async activeLchansMatch(expected: readonly string[] = [], notExpected: readonly string[] = []): Promise<boolean> {
    const active = await this.getActiveLchans();
    const isActive = (start: string): boolean => active.some((lchan) => lchan.startsWith(start));
    const faults = [
      ...expected.filter((start) => !isActive(start)).map((start) => `${start} is missing`),
      ...notExpected.filter(isActive).map((start) => `${start} is active`),
    ];
    if (faults.length > 0) this.#log.log(`${faults.join(', ')}; in use: ${active.join(', ') || 'none'}`);
    return faults.length === 0;
  }
}
