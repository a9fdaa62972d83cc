import { definePlugin } from '@cellrig/core';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import { driver, clockReference } from './driver.js';

export default definePlugin({
  drivers: [driver],
  config: [osmocomSection],
  valueTypes: { osmo_trx_clock_ref: clockReference },
  archives: [
    { name: 'osmo-bts', debianPackages: ['osmo-bts'] },
    { name: 'osmo-pcu', debianPackages: ['osmo-pcu'] },
    { name: 'osmo-trx', debianPackages: ['osmo-trx'] },
  ],
  demoEquipment: () => import('./demo.js'),
  checks: [() => import('./doctor.js')],
});
