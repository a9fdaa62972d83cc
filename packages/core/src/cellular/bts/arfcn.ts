import { z } from 'zod';
import { defineResourceClass } from '../../interfaces/definitions.js';
import { types } from '../../schema/value-types.js';
import { cellularTypes, type Band } from '../value-types.js';

export interface Arfcn {
  readonly arfcn: number;
  readonly band?: Band;
}

export const arfcn = defineResourceClass<Arfcn>()({
  name: 'arfcn',
  followsClock: true,
  schema: z.object({
    arfcn: types.uint.describe('The number of a radio channel that the lab may transmit on'),
    band: cellularTypes.band.optional().describe('The band that the number belongs to'),
  }),
  // The 1800 and 1900 MHz bands share their numbers, so a number alone names nothing.
  identity: [],
  create: (_context, conf) => conf,
});
