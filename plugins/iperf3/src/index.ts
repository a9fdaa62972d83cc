import { definePlugin, type IpAddress } from '@cellrig/core';
import type { Iperf3Server } from './server.js';
import { clientSettings, protocol } from './settings.js';

export type { Iperf3Client, MeasureOptions } from './client.js';
export type { Direction, Flow, Report } from './report.js';
export type { Iperf3Server } from './server.js';

declare module '@cellrig/core' {
  interface Factories {
    /** An iperf3 server on the given address, or on the next reserved one. */
    iperf3srv(ipAddress?: IpAddress): Promise<Iperf3Server>;
  }
}

export default definePlugin({
  config: [clientSettings],
  valueTypes: { iperf3_protocol: protocol },
  factories: { iperf3srv: () => import('./server.js') },
});
