import { gnb } from '@cellrig/5g';
import { defineDriver, definePlugin, z } from '@cellrig/core';
import { archive } from '@cellrig/ueransim/archive';

export default definePlugin({
  archives: [archive],
  demoEquipment: () => import('./demo.js'),
  drivers: [defineDriver(gnb, { type: 'ueransim', schema: z.object({}), load: () => import('./gnb.js') })],
});
