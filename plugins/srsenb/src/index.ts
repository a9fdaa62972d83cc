import { defineDriver, definePlugin, enb } from '@cellrig/core';
import { archive } from '@cellrig/srsran/schema';
import { faultsOf } from './faults.js';
import { schema } from './settings.js';

export default definePlugin({
  archives: [archive],
  drivers: [defineDriver(enb, { type: 'srsenb', schema, check: faultsOf, load: () => import('./srsenb.js') })],
});
