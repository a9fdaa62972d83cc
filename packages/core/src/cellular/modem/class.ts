import { z } from 'zod';
import type { Modem } from './modem.js';
import { defineResourceClass } from '../../interfaces/definitions.js';
import { types } from '../../schema/value-types.js';

const schema = z.object({
  label: types.str.optional().describe('A name for logs and scenarios'),
  type: types.str.describe('The driver; ofono if left out'),
  imsi: types.imsi.optional().describe("The SIM's IMSI"),
  ki: types.ki.optional().describe("The SIM's secret key"),
  opc: types.opc.optional().describe("The SIM's operator key, for milenage"),
  auth_algo: types.auth_algo.optional().describe("The SIM's authentication algorithm"),
  apn_ipaddr: types.ipv4.optional().describe('A fixed address for the core network to assign'),
  ciphers: z.array(types.cipher_2g).optional().describe('The ciphers that the modem supports'),
  features: z.array(types.modem_feature).default([]).describe('What the modem can do; suites ask for these'),
  emergency_call_msisdn: types.msisdn.optional().describe('The number to dial for an emergency call'),
});

export type ModemConf = z.output<typeof schema>;

export const modem = defineResourceClass<Modem>()({
  name: 'modem',
  schema,
  defaultType: 'ofono',
  configSection: 'modem',
  identity: ['path', 'imsi'],
  async prepare(device, context) {
    device.setMsisdn(await context.next('msisdn'));
  },
});
