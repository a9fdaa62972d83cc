import { definePlugin, type IpAddress } from '@cellrig/core';
import type { RateCounters } from '@cellrig/osmocom';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import type { Bsc } from './bsc.js';
import type { Hlr } from './hlr.js';
import type { Mgw } from './mgw.js';
import type { Msc } from './msc.js';
import { bscSection, mscSection } from './settings.js';
import type { Stp } from './stp.js';

export type { Bsc, Hlr, Mgw, Msc, Stp };

declare module '@cellrig/core' {
  /** Each daemon takes the next reserved `ip_address` unless it is given one. */
  interface Factories {
    hlr(ipAddress?: IpAddress): Promise<Hlr>;
    stp(ipAddress?: IpAddress): Promise<Stp>;
    mgw(ipAddress?: IpAddress): Promise<Mgw>;
    msc(hlr: Hlr, mgw: Mgw, stp: Stp, ipAddress?: IpAddress): Promise<Msc>;
    bsc(msc: Msc, mgw: Mgw, stp: Stp, ipAddress?: IpAddress): Promise<Bsc>;
    rateCounters(...args: ConstructorParameters<typeof RateCounters>): Promise<RateCounters>;
  }
}

export default definePlugin({
  config: [osmocomSection, bscSection, mscSection],
  factories: {
    hlr: () => import('./hlr.js'),
    stp: () => import('./stp.js'),
    mgw: () => import('./mgw.js'),
    msc: () => import('./msc.js'),
    bsc: () => import('./bsc.js'),
    rateCounters: () => import('./rate-counters.js'),
  },
  archives: [
    { name: 'osmo-hlr', debianPackages: ['osmo-hlr'] },
    { name: 'osmo-stp', debianPackages: ['osmo-stp'] },
    { name: 'osmo-mgw', debianPackages: ['osmo-mgw'] },
    { name: 'osmo-msc', debianPackages: ['osmo-msc'] },
    // Osmocom builds the ip.access tools with the BSC, so a trial has them in its archive.
    { name: 'osmo-bsc', debianPackages: ['osmo-bsc', 'abisip-find', 'osmo-bsc-ipaccess-utils'] },
  ],
});
