import { bts, defineDriver, types, z, type BtsConf } from '@cellrig/core';

const schema = z.object({
  addr: types.ipv4.describe("A local address of the station's own. Its multicast groups follow from it"),
  announced_unit_id: types.uint
    .optional()
    .describe('A unit id to call the BSC with in place of ipa_unit_id, to see the station refused'),
});

export type VirtualBtsConf = BtsConf & z.output<typeof schema>;

export const driver = defineDriver(bts, {
  type: 'osmo-bts-virtual',
  schema,
  check: ({ trx_list }) =>
    trx_list.some((trx) => trx.power_supply) ? ['a virtual station has nothing for a power_supply to switch'] : [],
  followsClock: true,
  load: () => import('./virtual-bts.js'),
});
