import { definePlugin, defineStateStore, z } from '@cellrig/core';

export default definePlugin({
  stateStores: [defineStateStore({ type: 'file', schema: z.object({}), load: () => import('./open.js') })],
});
