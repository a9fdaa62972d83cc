import { defineDriver, powerSupply, types, z } from '@cellrig/core';

const schema = z.object({
  device: types.str
    .regex(/^[\w.-]+(:\d+)?$/, 'expected an address or a host name, and perhaps :PORT')
    .describe("The strip's address, with :PORT if that is not 80"),
  port: types.str.regex(/^[1-8]$/, 'expected an outlet from 1 to 8').describe('The outlet, from 1 to 8'),
  user: types.str.default('admin').describe("The user of the strip's web interface"),
  password: types.password.optional().describe('The password, if the strip asks for one'),
});

export type IntellinetConf = z.output<typeof schema>;

export const driver = defineDriver(powerSupply, {
  type: 'intellinet',
  schema,
  load: () => import('./intellinet.js'),
});
