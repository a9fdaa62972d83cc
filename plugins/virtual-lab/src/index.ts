import { defineDriver, definePlugin, host, z } from '@cellrig/core';

export default definePlugin({
  drivers: [
    defineDriver(host, { type: 'virtual', schema: z.object({}), load: () => import('./equipment/lte-far-node.js') }),
  ],
  demo: () => import('./virtual-lab.js'),
});
