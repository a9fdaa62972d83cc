import type { Bts, Context, Host } from '@cellrig/core';
import { cfg, OsmoBts, Outlets, privileged, realtimeConfig, withoutRamp, type Config } from '@cellrig/osmocom';
import { boardsOf } from './boards.js';
import type { OctphyConf } from './driver.js';

/** It talks to its boards in bare Ethernet frames, over a packet socket. */
export const OCTPHY = { program: 'osmo-bts-octphy', archive: 'osmo-bts', capability: 'net_raw' } as const;

/** In dB, of at most 73. */
const RX_GAIN = 70;

class OctphyBts extends OsmoBts<OctphyConf> {
  #realtime: Config | undefined;

  protected override async host(): Promise<Host> {
    const { context } = this;
    await new Outlets(context, this.label(), this.conf).cycle(this.numTrx());
    this.#realtime = await realtimeConfig(context, context.localHost, 1);
    return context.localHost;
  }

  protected override async argv(configFile: string): Promise<readonly string[]> {
    return [await privileged(this.context, OCTPHY), '-c', configFile];
  }

  protected phyConfig(): Config {
    const links = boardsOf(this.conf, this.numTrx()).map(
      ({ hwAddr, netDevices, transceivers }, phy) => cfg`
        phy ${phy}
         octphy hw-addr ${hwAddr}
         octphy net-device ${netDevices}
         octphy rx-gain ${RX_GAIN}
         ${transceivers.map((_, instance) => cfg`instance ${instance}`)}
      `,
    );
    return cfg`
      ${this.#realtime}
      ${links}
    `;
  }

  protected override trxConfig(index: number): Config {
    const link = boardsOf(this.conf, this.numTrx()).map(
      ({ transceivers }, phy) =>
        transceivers.includes(index) && cfg`phy ${phy} instance ${transceivers.indexOf(index)}`,
    );
    return cfg`
      ${withoutRamp(this.cell(), index)}
      ${link}
    `;
  }
}

export default (context: Context, conf: OctphyConf): Bts => new OctphyBts(context, conf, OCTPHY);
