import { core5g } from '@cellrig/5g';
import { defineDriver, definePlugin, epc } from '@cellrig/core';
import { MONGODB, OPEN5GS } from './archives.js';
import { epcFaults, epcSchema } from './epc/settings.js';
import { core5gSchema, databaseFaults } from './settings.js';

const core5gDriver = defineDriver(core5g, {
  type: 'open5gs',
  schema: core5gSchema,
  check: databaseFaults,
  load: () => import('./core5g/core5g.js'),
});

const epcDriver = defineDriver(epc, {
  type: 'open5gs',
  schema: epcSchema,
  check: epcFaults,
  load: () => import('./epc/epc.js'),
});

export default definePlugin({
  drivers: [core5gDriver, epcDriver],
  archives: [OPEN5GS, MONGODB],
  demoEquipment: () => import('./demo.js'),
  checks: [() => import('./doctor.js')],
});
