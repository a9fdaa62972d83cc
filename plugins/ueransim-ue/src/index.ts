import { defineDriver, definePlugin, modem } from '@cellrig/core';
import { archive } from '@cellrig/ueransim/archive';
import { faultsOf, schema } from './settings.js';

export default definePlugin({
  archives: [archive],
  demoEquipment: () => import('./demo.js'),
  drivers: [defineDriver(modem, { type: 'ueransim', schema, check: faultsOf, load: () => import('./ue.js') })],
});
