import { definePlugin } from '@cellrig/core';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import { driver } from './driver.js';

export default definePlugin({
  drivers: [driver],
  config: [osmocomSection],
  archives: [
    { name: 'osmo-bts', debianPackages: ['osmo-bts'] },
    { name: 'osmo-pcu', debianPackages: ['osmo-pcu'] },
  ],
  checks: [() => import('./doctor.js')],
});
