// Every start of cellrig loads this file, so it holds declarations only. Code comes in through import().
import { definePlugin } from '@cellrig/core';
import { driver } from './driver.js';

export default definePlugin({
  drivers: [driver],
  checks: [() => import('./doctor.js')],
});
