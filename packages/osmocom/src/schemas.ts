// Plugins load this entry at every start of cellrig, so it holds declarations only.
import { defineConfig, types, z } from '@cellrig/core';

/** Settings for every Osmocom program. */
export const osmocomSection = defineConfig({
  name: 'osmocom',
  schema: z.object({
    log_level: z
      .enum(['debug', 'info', 'notice', 'error'])
      .default('info')
      .describe('How much the Osmocom programs write to their stderr files'),
  }),
});

const networkName = types.str.regex(/^[^\s\p{Cc}]+$/u, 'expected one word: Osmocom takes no spaces in a name');

/** The keys under `net` that the BSC, the MSC and the NITB share. */
export const netSchema = z.object({
  mcc: types.mcc.default('901').describe('The mobile country code'),
  mnc: types.mnc.default('70').describe('The mobile network code; 01 and 001 are different networks'),
  short_name: networkName.default('cellrig').describe('The short name that the MSC or NITB gives the network'),
  long_name: networkName.default('cellrig').describe('The full name that the MSC or NITB gives the network'),
  encryption: types.cipher_2g.default('a5_0').describe('The cipher on the radio interface'),
});
