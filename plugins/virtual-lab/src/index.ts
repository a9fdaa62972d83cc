import { definePlugin } from '@cellrig/core';

export default definePlugin({
  demo: () => import('./virtual-lab.js'),
});
