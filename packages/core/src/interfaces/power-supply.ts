import { z } from 'zod';
import { types } from '../schema/value-types.js';
import { defineKind } from './definitions.js';

/** One outlet of a power strip. */
export interface PowerSupply {
  isPowered(): Promise<boolean>;
  /** Resolves when the outlet reports the new state. */
  powerSet(on: boolean): Promise<void>;
  /** Off, `seconds` without power, on. */
  powerCycle(seconds?: number): Promise<void>;
}

export const powerSupply = defineKind<PowerSupply>()({
  name: 'power_supply',
  schema: z.object({
    type: types.str.describe('The driver of the power strip'),
    device: types.str.describe('Which strip: its address or serial number'),
    port: types.str.describe('The outlet, counted from 1'),
  }),
});
