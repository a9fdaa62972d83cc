import { definePlugin } from '@cellrig/core';
import { driver } from './driver.js';
import type { LocationUpdateTest } from './location-update-test.js';
import type { MsDriver } from './ms-driver.js';

export type { LocationUpdateTest, MsDriver };

declare module '@cellrig/core' {
  interface Factories {
    /** Registers a crowd of modems, of any type, and measures how long each takes. */
    msDriver(): Promise<MsDriver>;
  }
}

export default definePlugin({
  drivers: [driver],
  choices: { modem_feature: ['speech', 'attenuation'] },
  factories: { msDriver: () => import('./ms-driver.js') },
});
