import { definePlugin, type IpAddress } from '@cellrig/core';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import type { Ggsn } from './ggsn.js';
import type { GsupServer, Sgsn } from './sgsn.js';

export type { Ggsn, Sgsn };

declare module '@cellrig/core' {
  interface Factories {
    ggsn(ipAddress?: IpAddress): Promise<Ggsn>;
    sgsn(hlr: GsupServer, ggsn: Ggsn, ipAddress?: IpAddress): Promise<Sgsn>;
  }
}

export default definePlugin({
  config: [osmocomSection],
  factories: {
    ggsn: () => import('./ggsn.js'),
    sgsn: () => import('./sgsn.js'),
  },
  ladder: () => import('./ladder.js'),
  archives: [
    { name: 'osmo-sgsn', debianPackages: ['osmo-sgsn'] },
    { name: 'osmo-ggsn', debianPackages: ['osmo-ggsn'] },
  ],
});
