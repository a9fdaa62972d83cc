import { BaseBts, CellrigError, type Bts, type Context, type Process } from '@cellrig/core';
import type { StationConf } from './driver.js';

/** Seconds. A program that dies ends the wait at once. */
const START_TIMEOUT = 30;

/** A base station that is one program on the main unit. */
class Station extends BaseBts<StationConf> {
  #process: Process | undefined;

  async start(keepalive = false): Promise<void> {
    if (this.#process?.isRunning()) throw new CellrigError('state', `${this.label()} is already started`);
    const { station_command, station_gain, ipa_unit_id } = this.conf;
    const options = [`--bsc=${this.bsc().addr()}`, `--unit-id=${ipa_unit_id}`, `--gain=${station_gain}`];

    // The context keeps the program's output, fails the test if it dies, and stops it when the test ends.
    this.#process = await this.context.launch({
      name: this.label(),
      argv: [...station_command, ...options],
      onExit: keepalive ? 'respawn' : 'fail',
    });
    await this.#process.waitForOutput(/^on the air/, START_TIMEOUT);
  }

  async stop(): Promise<void> {
    await this.#process?.terminate();
  }
}

export default (context: Context, conf: StationConf): Bts => new Station(context, conf);
