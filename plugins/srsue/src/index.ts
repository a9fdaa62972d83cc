import { defineDriver, definePlugin, modem } from '@cellrig/core';
import { faultsOf, schema } from './settings.js';

export default definePlugin({
  drivers: [defineDriver(modem, { type: 'srsue', schema, check: faultsOf, load: () => import('./srsue.js') })],
});
