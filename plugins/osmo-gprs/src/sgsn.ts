import type { Bts, Context, IpAddress } from '@cellrig/core';
import { cfg, Daemon, daemonAddr, type Config } from '@cellrig/osmocom';
import type { Ggsn } from './ggsn.js';

const NS_PORT = 23000;

/** The HLR, as the SGSN sees it. */
export interface GsupServer {
  addr(): string;
}

/** osmo-sgsn, between the cells' PCUs and the GGSN. */
export class Sgsn extends Daemon {
  readonly #console = this.newVty();
  #authenticates = true;

  constructor(
    context: Context,
    addr: string,
    readonly hlr: GsupServer,
    readonly ggsn: Ggsn,
  ) {
    super(context, { program: 'osmo-sgsn', vtyPort: 4245, ctrlPort: 4251 }, addr);
  }

  /** Gives the cell packet service. The BSC tells the station so, and must not have started yet. */
  btsAdd(bts: Bts): void {
    bts.setSgsn({ addr: this.addr(), port: NS_PORT });
  }

  /** Whether phones must authenticate, as they must by default. A SIM whose key the lab does not know needs `false`. */
  setAuthentication(val = true): void {
    this.beforeStart('setAuthentication');
    this.#authenticates = val;
  }

  /** Whether the cell's PCU has reset and unblocked its BVC (TS 48.018 8.3), after which packets can flow. */
  async bvcIsUnblocked(bts: Bts): Promise<boolean> {
    const unblocked = new RegExp(`BVCI +${bts.cell().bvci},.* STATE: UNBLOCKED`);
    return (await this.#console.cmd('show bssgp')).some((row) => unblocked.test(row));
  }

  protected config(): Config {
    // Unlike the MSC, which asks a SIM for its key whenever the HLR has one, an SGSN with `optional` never asks.
    return cfg`
      sgsn
       gtp local-ip ${this.addr()}
       gtp state-dir .
       ggsn 0 remote-ip ${this.ggsn.addr()}
       ggsn 0 gtp-version 1
       auth-policy remote
       authentication ${this.#authenticates ? 'required' : 'optional'}
       gsup ipa-name sgsn-${this.addr()}
       gsup remote-ip ${this.hlr.addr()}
       gsup remote-port 4222
      ns
       bind udp gb
        listen ${this.addr()} ${NS_PORT}
        accept-ipaccess
    `;
  }
}

export default async function createSgsn(
  context: Context,
  hlr: GsupServer,
  ggsn: Ggsn,
  ipAddress?: IpAddress,
): Promise<Sgsn> {
  return new Sgsn(context, await daemonAddr(context, ipAddress), hlr, ggsn);
}
