import { CellrigError, type Bts, type Cell, type Context } from '@cellrig/core';
import { cfg, OsmoBts, programVersion, VirtualAir, virtualCell } from '@cellrig/osmocom';
import type { Config, Version, VirtualCell } from '@cellrig/osmocom';
import type { VirtualBtsConf } from './driver.js';

export const VARIANT = { program: 'osmo-bts-virtual', archive: 'osmo-bts' };

/** osmo-bts-virtual, whose radio is GSMTAP over UDP multicast. */
class VirtualBts extends OsmoBts<VirtualBtsConf> {
  readonly #air: VirtualCell;
  readonly #version: Version;

  constructor(context: Context, conf: VirtualBtsConf, version: Version) {
    super(context, conf, VARIANT);
    this.#version = version;
    this.#air = virtualCell(this.label(), conf.addr);
  }

  /**
   * Up to release 1.6 the station leaves GPRS out of the features that it reports, and osmo-bsc then drops a cell that
   * has packet service. Of a nanoBTS, whose OML the station speaks, the BSC assumes GPRS whatever it reports.
   */
  override cell(): Cell {
    const cell = super.cell();
    const hidesGprs = cell.sgsn && cell.gprsMode !== 'none' && !this.#version.atLeast(1, 6, 0, 19);
    return hidesGprs ? { ...cell, model: 'nanobts' } : cell;
  }

  override async start(keepalive = false): Promise<void> {
    const dynamic = this.cell()
      .transceivers.flatMap(({ timeslots }) => timeslots)
      .find((combination) => combination.endsWith('_PDCH'));
    if (dynamic !== undefined && !this.#version.atLeast(1, 6, 0, 32)) {
      const program = `${VARIANT.program} ${this.#version.toString()}`;
      throw new CellrigError('unsupported', `${this.label()}: ${program} has no dynamic timeslots such as ${dynamic}`);
    }
    await super.start(keepalive);
    VirtualAir.of(this.context).announce(this.#air);
    this.context.defer(() => this.stop());
  }

  /** At one signal osmo-bts ramps its power down for many seconds. At a second it exits, which harms no radio here. */
  override async stop(): Promise<void> {
    await this.pcu().stop();
    if (this.running()) this.process.kill('SIGINT');
    await super.stop();
  }

  protected phyConfig(): Config {
    const { downlink, uplink } = this.#air;
    // The groups are named after who listens. A TTL of 0 keeps the frames on this machine.
    return cfg`
      phy 0
       virtual-um ms-multicast-group ${downlink.addr}
       virtual-um ms-udp-port ${downlink.port}
       virtual-um bts-multicast-group ${uplink.addr}
       virtual-um bts-udp-port ${uplink.port}
       virtual-um ttl 0
       ${this.cell().transceivers.map((_, index) => cfg`instance ${index}`)}
    `;
  }

  protected override ownUnitId(): number {
    return this.conf.announced_unit_id ?? super.ownUnitId();
  }

  protected override capture(): string {
    return `udp and (dst host ${this.#air.downlink.addr} or dst host ${this.#air.uplink.addr})`;
  }

  /** The radio is GSMTAP already, and is recorded as it is. */
  protected override gsmtapHost(): undefined {
    return undefined;
  }
}

export default async function createVirtualBts(context: Context, conf: VirtualBtsConf): Promise<Bts> {
  return new VirtualBts(context, conf, await programVersion(context, VARIANT));
}
