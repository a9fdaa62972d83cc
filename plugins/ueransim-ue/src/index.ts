import { defineDriver, definePlugin, modem } from '@cellrig/core';
import { faultsOf, schema } from './settings.js';

export default definePlugin({
  demoEquipment: () => import('./demo.js'),
  drivers: [defineDriver(modem, { type: 'ueransim', schema, check: faultsOf, load: () => import('./ue.js') })],
});
