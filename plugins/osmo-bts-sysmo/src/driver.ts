import { bts, defineDriver, types, z } from '@cellrig/core';

export const driver = defineDriver(bts, {
  type: 'osmo-bts-sysmo',
  schema: z.object({ addr: types.ipv4.describe("The station's address, where root logs in over SSH") }),
  check: (conf) => (conf.num_trx > 1 ? [`num_trx is ${conf.num_trx}, and osmo-bts-sysmo drives one TRX`] : []),
  defaults: { max_trx: 1 },
  health: () => import('./health.js'),
  load: () => import('./sysmo-bts.js'),
});
