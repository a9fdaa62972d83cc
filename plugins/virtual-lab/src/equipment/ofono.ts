import { times, type Equipment } from './equipment.js';
import { sim } from './gsm.js';

const MODEMS_PER_JOB = 4;
/** Past the SIMs of the virtual phones. */
const FIRST_SIM = 1001;

/** Software handsets behind the real ofonod. */
export const ofonoModems: Equipment = {
  plugins: ['@cellrig/ofono'],
  resources: (jobs) => ({
    modem: times(jobs * MODEMS_PER_JOB, (index) => ({
      label: `ofono-${index + 1}`,
      type: 'ofono',
      service: 'virtual',
      path: `/ofono_${index + 1}`,
      ...sim(FIRST_SIM + index, 'comp128v1'),
      ciphers: ['a5_0', 'a5_1', 'a5_3'],
      features: ['2g', 'sim', 'sms', 'ussd', 'voice'],
    })),
  }),
};
