import { gnb } from '@cellrig/5g';
import { defineDriver, definePlugin, z } from '@cellrig/core';

export default definePlugin({
  demoEquipment: () => import('./demo.js'),
  drivers: [defineDriver(gnb, { type: 'ueransim', schema: z.object({}), load: () => import('./gnb.js') })],
});
