import { z } from 'zod';
import { defineConfig, definePlugin } from '../interfaces/definitions.js';
import { ipAddress } from '../interfaces/ip-address.js';
import { powerSupply } from '../interfaces/power-supply.js';
import { host, runNode } from '../interfaces/run-node.js';
import { types } from '../schema/value-types.js';

export const CORE = '@cellrig/core';

/** By the name of a method of `tenv` that several plugins offer, the package whose it is to be. */
export const factoriesSection = defineConfig({ name: 'factories', schema: z.object({}).catchall(types.str) });

/** What a lab has whatever it tests. */
export const basics = definePlugin({
  resourceClasses: [ipAddress, runNode],
  kinds: [powerSupply, host],
  config: [factoriesSection],
  valueTypes: types,
});
