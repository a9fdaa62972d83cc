import { bts, defineDriver, types, z, type BtsConf } from '@cellrig/core';
import { boardsOf } from './boards.js';

const transceiver = z.object({
  hw_addr: types.hwaddr.optional().describe('The MAC address of the Octasic board. Default: that of the TRX before'),
  net_device: types.str.optional().describe("The main unit's interface on the board's Ethernet"),
});

const schema = z.object({
  addr: types.ipv4.describe('The local address that osmo-bts-octphy uses'),
  trx_list: z.array(transceiver).default([]).describe('The transceivers'),
});

export type OctphyConf = BtsConf & z.output<typeof schema>;

function faultsOf(conf: OctphyConf): string[] {
  if (conf.trx_list[0]?.hw_addr === undefined) return ['trx_list[0] needs a hw_addr and a net_device'];
  return boardsOf(conf, conf.trx_list.length).flatMap(({ hwAddr, netDevices }) => {
    if (netDevices.length === 0) return `the board ${hwAddr} needs a net_device`;
    return netDevices.length > 1 ? `the board ${hwAddr} cannot be on both ${netDevices.join(' and ')}` : [];
  });
}

export const driver = defineDriver(bts, {
  type: 'osmo-bts-octphy',
  schema,
  check: faultsOf,
  health: () => import('./health.js'),
  load: () => import('./octphy-bts.js'),
});
