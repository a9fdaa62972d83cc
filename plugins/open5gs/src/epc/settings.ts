import { types, z, type epc } from '@cellrig/core';
import { databaseFaults, prefixLength, sharedKeys } from '../settings.js';

export const epcSchema = z.object({
  ...sharedKeys,
  mcc: types.mcc.default('901').describe('The mobile country code'),
  mnc: types.mnc.default('70').describe('The mobile network code'),
  qci: types.uint.default(9).describe("The QoS class of every subscriber's default bearer, from 5 to 9"),
  tac: types.uint.max(0xffff).default(7).describe('The tracking area that the MME serves'),
  tun_addr: types.ipv4.default('172.16.0.1').describe("The core's end of the tunnel"),
  tun_prefix_length: prefixLength
    .default(24)
    .describe("The size of the network around tun_addr that UEs' addresses are from"),
});

export type EpcConf = z.output<typeof epc.schema> & z.output<typeof epcSchema>;

export function epcFaults(conf: EpcConf): string[] {
  // TS 23.401 4.7.2: a default bearer has no guaranteed bit rate, which rules out classes 1 to 4.
  const qciFits = conf.qci >= 5 && conf.qci <= 9;
  return [...(qciFits ? [] : [`qci is from 5 to 9 for a default bearer, not ${conf.qci}`]), ...databaseFaults(conf)];
}
