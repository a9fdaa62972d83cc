import { definePlugin, defineStateStore } from '@cellrig/core';
import { settings } from './settings.js';

export default definePlugin({
  stateStores: [defineStateStore({ type: 'etcd', schema: settings, load: () => import('./open.js') })],
});
