import type { LiteralMapping } from '@cellrig/core';
import { times, type Equipment } from './equipment.js';
import { sim } from './gsm.js';

const MODEMS_PER_JOB = 4;
/** Past the SIMs of the virtual phones. */
const FIRST_SIM = 1001;

const modem = (index: number, own: LiteralMapping): LiteralMapping => ({
  type: 'ofono',
  ...own,
  ...sim(FIRST_SIM + index, 'comp128v1'),
  ciphers: ['a5_0', 'a5_1', 'a5_3'],
});

/** Software handsets behind the real ofonod. Some make calls, and the others have packet data. */
export const ofonoModems: Equipment = {
  plugins: ['@cellrig/ofono'],
  resources(jobs) {
    const count = jobs * MODEMS_PER_JOB;
    const phones = times(count, (index) =>
      modem(index, {
        label: `ofono-${index + 1}`,
        service: 'virtual',
        path: `/ofono_${index + 1}`,
        features: ['2g', 'sim', 'sms', 'ussd', 'voice'],
      }),
    );
    const sticks = times(count, (index) =>
      modem(count + index, {
        label: `stick-${index + 1}`,
        service: 'virtual-usb',
        path: `/sys/devices/stick_${index + 1}`,
        features: ['2g', 'gprs', 'sim', 'sms', 'ussd'],
      }),
    );
    return { modem: [...phones, ...sticks] };
  },
};
