import { z } from 'zod';
import { defineResourceClass } from '../interfaces/definitions.js';
import { types, type Band } from '../schema/value-types.js';

export interface IpAddress {
  readonly addr: string;
}

export interface Arfcn {
  readonly arfcn: number;
  readonly band?: Band;
}

export const ipAddress = defineResourceClass<IpAddress>()({
  name: 'ip_address',
  schema: z.object({ addr: types.ipv4.describe('An address of the main unit that one program may listen on') }),
  identity: ['addr'],
  create: (_context, conf) => conf,
});

export const arfcn = defineResourceClass<Arfcn>()({
  name: 'arfcn',
  schema: z.object({
    arfcn: types.uint.describe('The number of a radio channel that the lab may transmit on'),
    band: types.band.optional().describe('The band that the number belongs to'),
  }),
  // The 1800 and 1900 MHz bands share their numbers, so a number alone names nothing.
  identity: [],
  create: (_context, conf) => conf,
});
