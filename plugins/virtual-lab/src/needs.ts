import type { Programs } from './programs.js';

/** What a stock suite takes beyond its resources. */
export interface Needs {
  /** Without `@cellrig/`. */
  readonly plugins: readonly string[];
  readonly archives: readonly string[];
  readonly programs?: Programs;
  /** Whether it opens /dev/net/tun. */
  readonly tunnels?: boolean;
}

const GSM: Needs = {
  plugins: ['osmo-core', 'osmo-bts-virtual'],
  archives: ['osmo-hlr', 'osmo-stp', 'osmo-msc', 'osmo-mgw', 'osmo-bsc', 'osmo-bts'],
};

/** In the order in which the demo runs them. */
export const STOCK_SUITES: ReadonlyMap<string, Needs> = new Map([['bringup', GSM]]);
