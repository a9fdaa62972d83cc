import type { Bts, Context, Host } from '@cellrig/core';
import { cfg, OsmoBts, Outlets, realtimeConfig, untilBooted, withoutRamp, type Config } from '@cellrig/osmocom';
import type { TrxBtsConf } from './driver.js';
import { launchOsmoTrx } from './osmo-trx.js';
import { unlockSysmoCell } from './sysmocell.js';
import { transceiverAddr, transceiverHost } from './whereabouts.js';

export const BTS_TRX = { program: 'osmo-bts-trx', archive: 'osmo-bts' };

/** The most that osmo-bts-trx takes, in dB. The device limits it to what it has. */
const RX_GAIN = 50;

/** osmo-bts-trx on the main unit, and the transceiver that it drives over TRXC and TRXD. */
export class TrxBts extends OsmoBts<TrxBtsConf> {
  #realtime: Config | undefined;
  #transceiver: { terminate(): Promise<void> } | undefined;

  constructor(context: Context, conf: TrxBtsConf) {
    super(context, conf, BTS_TRX);
  }

  override async stop(): Promise<void> {
    await super.stop();
    await this.#transceiver?.terminate();
  }

  protected override async host(): Promise<Host> {
    const { context, conf } = this;
    if (await new Outlets(context, this.label(), conf).cycle(this.numTrx())) {
      const host = await transceiverHost(context, conf);
      if (!host.isLocal) await untilBooted(context, this.label(), host);
    }
    this.#realtime = await realtimeConfig(context, context.localHost, 1);
    return context.localHost;
  }

  protected override async prepare(_host: Host, keepalive: boolean): Promise<void> {
    const { context, conf } = this;
    if (!conf.osmo_trx.launch_trx) return;
    await this.#transceiver?.terminate();
    const host = await transceiverHost(context, conf);
    if (conf.osmo_trx.type === 'sc5') await unlockSysmoCell(context, this.label(), host);
    else
      this.#transceiver = await launchOsmoTrx(context, {
        label: this.label(),
        conf,
        cell: this.cell(),
        host,
        keepalive,
      });
  }

  protected phyConfig(): Config {
    const { max_trxd_version: trxdVersion } = this.conf.osmo_trx;
    const instances = this.cell().transceivers.map(
      (_, index) => cfg`
        instance ${index}
         osmotrx rx-gain ${RX_GAIN}
         osmotrx tx-attenuation oml
      `,
    );
    return cfg`
      ${this.#realtime}
      phy 0
       osmotrx ip local ${this.conf.addr}
       osmotrx ip remote ${transceiverAddr(this.conf)}
       ${trxdVersion !== undefined && cfg`osmotrx trxd-max-version ${trxdVersion}`}
       ${instances}
    `;
  }

  protected override trxConfig(index: number): Config {
    return cfg`
      ${withoutRamp(this.cell(), index)}
      phy 0 instance ${index}
    `;
  }
}

export default async function createTrxBts(context: Context, conf: TrxBtsConf): Promise<Bts> {
  if (conf.osmo_trx.type !== 'virtual') return new TrxBts(context, conf);
  const { VirtualTrxBts } = await import('./virtual-trx-bts.js');
  return new VirtualTrxBts(context, conf);
}
