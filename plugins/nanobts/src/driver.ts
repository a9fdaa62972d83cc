import { bts, defineDriver, types, z, type BtsConf } from '@cellrig/core';

const unit = z.object({
  addr: types.ipv4.optional().describe("The address of this TRX's nanoBTS unit. Default for the first: the station's"),
});

const schema = z.object({ trx_list: z.array(unit).default([]).describe('The transceivers') });

export type NanoBtsConf = BtsConf & z.output<typeof schema>;

export const unitAddr = (conf: NanoBtsConf, index: number): string | undefined =>
  conf.trx_list[index]?.addr ?? (index === 0 ? conf.addr : undefined);

export const noAddress = (index: number): string => `trx_list[${index}] needs an addr: each TRX is a unit of its own`;

export const driver = defineDriver(bts, {
  type: 'nanobts',
  aliases: ['ipa-nanobts'],
  schema,
  check: (conf) =>
    Array.from({ length: conf.num_trx }, (_, index) => (unitAddr(conf, index) ? [] : noAddress(index))).flat(),
  health: () => import('./health.js'),
  load: () => import('./nanobts.js'),
});
