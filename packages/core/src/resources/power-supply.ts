import { z } from 'zod';
import type { PowerSupply } from '../interfaces/power-supply.js';
import { defineKind } from '../interfaces/definitions.js';
import { types } from '../schema/value-types.js';

export const powerSupply = defineKind<PowerSupply>()({
  name: 'power_supply',
  schema: z.object({
    type: types.str.describe('The driver of the power strip'),
    device: types.str.describe('Which strip: its address or serial number'),
    port: types.str.describe('The outlet, counted from 1'),
  }),
});
