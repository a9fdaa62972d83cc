import { CellrigError, type Bts, type BtsController, type Process } from '@cellrig/core';
import type { Config } from '../config/config.js';
import { Daemon } from '../daemon/daemon.js';
import { cellConfig, type CellDialect } from './cell-config.js';
import { unitIdsIn, wrongUnitId } from './unit-ids.js';

/** What osmo-bsc and osmo-nitb log, as an error, when a station calls with a unit id that none of their cells has. */
const REFUSAL = /Unable to find BTS configuration for +(\d+\/\d+)\//;

/** Why they drop a station whose unit id they know. */
const OBJECTION = /\bDNM [A-Z]+ (.*(?:NACK CAUSE|does not support|invalid timeslot|must be between).*?)(?: \(\S+\))?$/;

/** A daemon that base stations connect to. */
export abstract class Controller extends Daemon implements BtsController {
  readonly #stations: Bts[] = [];

  btsAdd(bts: Bts): void {
    this.beforeStart('btsAdd');
    if (this.#stations.includes(bts)) return;
    const unitId = bts.cell().ipaUnitId;
    const twin = this.#stations.find((other) => other.cell().ipaUnitId === unitId);
    if (twin) {
      throw new CellrigError(
        'invalid',
        `${twin.label()} and ${bts.label()} both have ipa_unit_id ${unitId}, so ${this.name()} cannot tell them apart`,
      );
    }
    this.#stations.push(bts);
    bts.setBsc(this);
  }

  /** The station's number in VTY commands and CTRL variables. */
  btsNum(bts: Bts): number {
    const index = this.#stations.indexOf(bts);
    if (index < 0) throw new CellrigError('invalid', `${this.name()} does not know ${bts.label()}: call btsAdd first`);
    return index;
  }

  /** Whether OML and every RSL link are up. Rejects once the station has been turned away: that ends a wait at once. */
  async btsIsConnected(bts: Bts): Promise<boolean> {
    if ((await this.#omlState(bts)) === 'connected') return true;
    // Only this station's own id counts: in a lab, a station of an earlier test may still be calling this address.
    const announced = bts.announcedUnitId();
    if (announced === undefined || !this.#refusedUnitIds().includes(announced)) return false;
    throw wrongUnitId(bts, this.addr(), announced, this.expectedUnitId(bts));
  }

  /** From the config as edited, where the stations' unit ids come in the order of their numbers. */
  expectedUnitId(bts: Bts): string | undefined {
    return this.running() ? unitIdsIn(this.launched().config)[this.btsNum(bts)] : undefined;
  }

  /** Waits until the station is connected. A timeout says how far it came. */
  async waitForBts(bts: Bts, timeout = 120): Promise<void> {
    await this.context.wait(`${bts.label()} connects to ${this.name()}`, () => this.btsIsConnected(bts), {
      timeout,
      explain: () => this.#explain(bts),
    });
  }

  protected override watch(process: Process): void {
    process.onLine((line) => {
      const objection = OBJECTION.exec(line)?.[1];
      if (objection !== undefined) this.log.err(objection);
    });
  }

  protected cellConfigs(dialect: CellDialect): Config[] {
    return this.#stations.map((bts, index) => cellConfig(bts.cell(), index, dialect));
  }

  #omlState(bts: Bts): Promise<string> {
    this.launched();
    return this.ctrl.getVar(`bts.${this.btsNum(bts)}.oml-connection-state`);
  }

  #refusedUnitIds(): string[] {
    return [...new Set(this.process.grepOutput('stderr', REFUSAL).flatMap((line) => REFUSAL.exec(line)?.[1] ?? []))];
  }

  async #explain(bts: Bts): Promise<string> {
    if ((await this.#omlState(bts)) === 'degraded') {
      return (
        'OML is up, but not every TRX has its RSL link and is unlocked. ' +
        `Check that the station has ${bts.numTrx()} TRX and that its radio runs.`
      );
    }
    const refused = this.#refusedUnitIds();
    if (refused.length === 0) {
      return `No OML link. Check that the station is started and can reach ${this.addr()}, TCP port 3002.`;
    }
    const expected = this.expectedUnitId(bts) ?? 'none';
    return `No OML link. The BSC has unit id ${expected} for it, and refused calls from ${refused.join(', ')}.`;
  }
}
