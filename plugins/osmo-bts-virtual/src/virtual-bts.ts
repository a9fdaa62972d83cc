import type { Bts, Context } from '@cellrig/core';
import { cfg, OsmoBts, VirtualAir, virtualCell, type Config, type VirtualCell } from '@cellrig/osmocom';
import type { VirtualBtsConf } from './driver.js';

/** osmo-bts-virtual, whose radio is GSMTAP over UDP multicast. */
class VirtualBts extends OsmoBts<VirtualBtsConf> {
  readonly #air: VirtualCell;

  constructor(context: Context, conf: VirtualBtsConf) {
    super(context, conf, { program: 'osmo-bts-virtual', archive: 'osmo-bts' });
    this.#air = virtualCell(this.label(), conf.addr);
  }

  override async start(keepalive = false): Promise<void> {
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

export default (context: Context, conf: VirtualBtsConf): Bts => new VirtualBts(context, conf);
