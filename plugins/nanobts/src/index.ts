import { definePlugin } from '@cellrig/core';
import { driver } from './driver.js';

export default definePlugin({
  drivers: [driver],
  archives: [{ name: 'osmo-bsc', debianPackages: ['abisip-find', 'osmo-bsc-ipaccess-utils'] }],
  checks: [() => import('./doctor.js')],
});
