import { defineDriver, powerSupply, types, z } from '@cellrig/core';

const schema = z.object({
  device: types.str
    .regex(/^([0-9a-f]{2}:){4}[0-9a-f]{2}$/i, 'expected a serial number such as 01:01:4f:d4:b2')
    .describe("The strip's serial number, as sispmctl -s shows it"),
  port: types.str.regex(/^[1-4]$/, 'expected an outlet from 1 to 4').describe('The outlet, from 1 to 4'),
});

export type SispmConf = z.output<typeof schema>;

export const driver = defineDriver(powerSupply, {
  type: 'sispm',
  schema,
  load: () => import('./sispm.js'),
});
