import { defineDriver, definePlugin, modem, z, type ModemConf } from '@cellrig/core';
import type { LocationUpdateTest } from './location-update-test.js';
import type { MsDriver } from './ms-driver.js';

export type { LocationUpdateTest, MsDriver };

declare module '@cellrig/core' {
  interface Factories {
    /** Registers a crowd of modems, of any type, and measures how long each takes. */
    msDriver(): Promise<MsDriver>;
  }
}

function check({ imsi, ki, opc, auth_algo: algorithm = 'none', features }: ModemConf): string[] {
  const lacking = features.filter((feature) => !['2g', 'sim', 'sms', 'ussd', 'voice'].includes(feature));
  return [
    imsi === undefined && 'a virtual modem needs an imsi',
    algorithm !== 'none' && ki === undefined && `auth_algo ${algorithm} needs a ki`,
    algorithm === 'milenage' && opc === undefined && 'auth_algo milenage needs an opc',
    /^comp128v[23]$/.test(algorithm) && `a virtual modem has no ${algorithm}. Use comp128v1, milenage or xor`,
    lacking.length > 0 && `a virtual modem has no ${lacking.join(' or ')}. Remove that from its features`,
  ].filter((fault) => fault !== false);
}

export default definePlugin({
  drivers: [
    defineDriver(modem, {
      type: 'virtual',
      // osmo-gsm-tester's name for a phone on the virtual radio.
      aliases: ['osmo-mobile'],
      schema: z.object({}),
      check,
      load: () => import('./virtual-modem.js'),
    }),
  ],
  factories: { msDriver: () => import('./ms-driver.js') },
});
