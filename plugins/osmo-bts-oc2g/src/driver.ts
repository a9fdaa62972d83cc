import { bts, defineDriver, types, z } from '@cellrig/core';

export const driver = defineDriver(bts, {
  type: 'osmo-bts-oc2g',
  schema: z.object({ addr: types.ipv4.describe("The station's address, where root logs in over SSH") }),
  check: (conf) => (conf.num_trx > 1 ? [`num_trx is ${conf.num_trx}, and osmo-bts-oc2g drives one TRX`] : []),
  defaults: { max_trx: 1, trx_list: [{ nominal_power: 25 }] },
  health: () => import('./health.js'),
  load: () => import('./oc2g-bts.js'),
});
