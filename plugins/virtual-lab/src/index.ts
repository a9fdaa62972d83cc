import { defineDriver, definePlugin, host, z } from '@cellrig/core';
import { virtualOfono, virtualUsbOfono } from './equipment/ofono-driver.js';

export default definePlugin({
  drivers: [
    defineDriver(host, { type: 'virtual', schema: z.object({}), load: () => import('./equipment/lte-far-node.js') }),
    virtualOfono,
    virtualUsbOfono,
  ],
  demo: () => import('./virtual-lab.js'),
});
