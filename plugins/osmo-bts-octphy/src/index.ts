import { definePlugin } from '@cellrig/core';
import { osmocomSection } from '@cellrig/osmocom/schemas';
import { driver } from './driver.js';

export default definePlugin({
  drivers: [driver],
  config: [osmocomSection],
  checks: [() => import('./doctor.js')],
});
