import { defineDriver, definePlugin, host, z } from '@cellrig/core';

export default definePlugin({
  drivers: [
    defineDriver(host, {
      type: 'ssh',
      schema: z.object({}),
      load: () => import('./ssh-host.js'),
    }),
  ],
});
