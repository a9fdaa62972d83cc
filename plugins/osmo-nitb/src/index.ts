import { definePlugin, type IpAddress } from '@cellrig/core';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import type { Nitb } from './nitb.js';
import { nitbSection } from './settings.js';

export type { Nitb };

declare module '@cellrig/core' {
  interface Factories {
    nitb(ipAddress?: IpAddress): Promise<Nitb>;
  }
}

export default definePlugin({
  config: [osmocomSection, nitbSection],
  factories: { nitb: () => import('./nitb.js') },
});
