import type { Context, IpAddress } from '@cellrig/core';
import { cfg, Daemon, daemonAddr, type Config, type Version } from '@cellrig/osmocom';
import { osmuxMode, type Osmux } from './osmux.js';

const MGCP_PORT = 2427;

/** A client's lines for its gateway. One of the two is set, by the client's release. */
interface MgwClientConfig {
  readonly underNetwork?: Config;
  readonly underMsc?: Config;
}

/** osmo-mgw, which relays the speech of an MSC or a BSC. */
export class Mgw extends Daemon {
  #osmux: Osmux = 'off';

  constructor(context: Context, addr: string) {
    super(context, { program: 'osmo-mgw', vtyPort: 4243, ctrlPort: 4267 }, addr);
  }

  setUseOsmux(use = false, force = false): void {
    this.beforeStart('setUseOsmux');
    this.#osmux = osmuxMode(use, force);
  }

  /** How the MSC or BSC at that address reaches this gateway. Both got their `mgw` node in release 1.10. */
  clientConfig(addr: string, version: Version): MgwClientConfig {
    if (version.atLeast(1, 10)) {
      const underNetwork = cfg`
        mgw 0
         local-ip ${addr}
         remote-ip ${this.addr()}
         remote-port ${MGCP_PORT}
      `;
      return { underNetwork };
    }
    const underMsc = cfg`
      mgw local-ip ${addr}
      mgw remote-ip ${this.addr()}
      mgw remote-port ${MGCP_PORT}
    `;
    return { underMsc };
  }

  protected config(): Config {
    // A station with several addresses may send speech from another than the one that it announced.
    return cfg`
      mgcp
       bind ip ${this.addr()}
       bind port ${MGCP_PORT}
       rtp bind-ip ${this.addr()}
       rtp port-range 4002 16001
       rtp-accept-all 1
       number endpoints 256
       osmux ${this.#osmux}
       osmux bind-ip ${this.addr()}
    `;
  }
}

export default async function createMgw(context: Context, ipAddress?: IpAddress): Promise<Mgw> {
  return new Mgw(context, await daemonAddr(context, ipAddress));
}
