import { BaseBts, CellrigError, type Bts, type Cell, type Context, type Pcu } from '@cellrig/core';
import { Outlets } from '@cellrig/osmocom';
import { discover } from './discovery.js';
import { noAddress, unitAddr, type NanoBtsConf } from './driver.js';
import { Unit } from './unit.js';

/** Seconds for a restart and the first call of the BSC. */
const CONNECT_TIMEOUT = 600;

/** One to four nanoBTS units, chained into one station. */
class NanoBts extends BaseBts<NanoBtsConf> {
  readonly #outlets = new Outlets(this.context, this.label(), this.conf);
  #isRecorded = false;

  override cell(): Cell {
    // Labs name another model in the section of defaults.conf that is meant for every station.
    return { ...super.cell(), model: 'nanobts' };
  }

  override remoteAddr(): string | undefined {
    return unitAddr(this.conf, 0);
  }

  /** Resolves when the BSC, which has to run, reports the station connected. */
  async start(): Promise<void> {
    const { context } = this;
    const bsc = this.bsc();
    const addrs = this.#addrs();
    const dir = context.directory(`nanobts_${addrs.join('_')}`);
    if (!this.#isRecorded)
      await context.capture({ dir, name: 'nanobts', filter: addrs.map((addr) => `host ${addr}`).join(' or ') });
    this.#isRecorded = true;

    await this.#outlets.cycle(addrs.length);
    await Promise.all(
      addrs.map(async (addr, index) => {
        const label = addrs.length > 1 ? `${this.label()} TRX ${index}` : this.label();
        await discover(context, label, addr, bsc.addr());
        const unitId = `${this.conf.ipa_unit_id}/0/${index}`;
        await new Unit(context, label, addr, dir).ensure({ unitId, omlAddr: bsc.addr() });
      }),
    );
    await context.wait(`${this.label()} connects to the BSC at ${bsc.addr()}`, () => bsc.btsIsConnected(this), {
      timeout: CONNECT_TIMEOUT,
    });
  }

  /** A nanoBTS has no command that takes it off the air. */
  async stop(): Promise<void> {
    const unswitched = this.#addrs().findIndex((_, index) => !this.conf.trx_list[index]?.power_supply);
    await this.#outlets.off();
    if (unswitched >= 0)
      throw new CellrigError(
        'unsupported',
        `${this.label()} cannot be stopped: trx_list[${unswitched}] has no power_supply`,
      );
  }

  override readyForPcu(): Promise<boolean> {
    return Promise.resolve(true);
  }

  /** Its PCU is part of its firmware, and runs whenever the station does. */
  override pcu(): Pcu {
    return new BuiltInPcu();
  }

  #addrs(): string[] {
    return Array.from({ length: this.numTrx() }, (_, index) => {
      const addr = unitAddr(this.conf, index);
      if (addr === undefined) throw new CellrigError('invalid', `${this.label()}: ${noAddress(index)}`);
      return addr;
    });
  }
}

class BuiltInPcu implements Pcu {
  start(): Promise<void> {
    return Promise.resolve();
  }
}

export default (context: Context, conf: NanoBtsConf): Bts => new NanoBts(context, conf);
