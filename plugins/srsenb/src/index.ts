import { defineDriver, definePlugin, enb } from '@cellrig/core';
import { faultsOf } from './faults.js';
import { schema } from './settings.js';

export default definePlugin({
  drivers: [defineDriver(enb, { type: 'srsenb', schema, check: faultsOf, load: () => import('./srsenb.js') })],
});
