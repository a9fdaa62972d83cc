import { z } from 'zod';
import { asModem } from './capabilities.js';
import type { Modem, Terminal } from './modem.js';
import { defineResourceClass, type ResourceClass } from '../../interfaces/definitions.js';
import { named, types } from '../../schema/value-types.js';
import { cellularTypes } from '../value-types.js';

/** An open list: plugins add to it under `choices`. */
const feature = named('modem_feature', z.string());

const schema = z.object({
  label: types.str.optional().describe('A name for logs and scenarios'),
  type: types.str.describe('The driver; ofono if left out'),
  imsi: cellularTypes.imsi.optional().describe("The SIM's IMSI"),
  ki: cellularTypes.ki.optional().describe("The SIM's secret key"),
  opc: cellularTypes.opc.optional().describe("The SIM's operator key, for milenage"),
  auth_algo: cellularTypes.auth_algo.optional().describe("The SIM's authentication algorithm"),
  apn_ipaddr: types.ipv4.optional().describe('A fixed address for the core network to assign'),
  ciphers: z.array(cellularTypes.cipher_2g).optional().describe('The ciphers that the modem supports'),
  features: z.array(feature).default([]).describe('What the modem can do; suites ask for these'),
  emergency_call_msisdn: cellularTypes.msisdn.optional().describe('The number to dial for an emergency call'),
});

export type ModemConf = z.output<typeof schema>;

const resourceClass = defineResourceClass<Modem>()({
  name: 'modem',
  schema,
  defaultType: 'ofono',
  configSection: 'modem',
  identity: ['path', 'imsi'],
  async prepare(device, context) {
    device.setMsisdn(await context.next('msisdn'));
  },
});

/** Its drivers make a `Terminal`, with the capabilities that their device has. */
export const modem: ResourceClass<Modem, typeof schema> & { complete(made: Terminal): Modem } = {
  ...resourceClass,
  complete: asModem,
};
