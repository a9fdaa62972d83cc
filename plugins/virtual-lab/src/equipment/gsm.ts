import { createHash } from 'node:crypto';
import type { AuthAlgo, Band, LiteralMapping } from '@cellrig/core';
import { LAB_NET } from '../network/private-network.js';
import { times, type Equipment } from './equipment.js';

/** The most that a suite takes: six for the core network, two for GPRS, one for an iperf3 server. */
const ADDRESSES_PER_JOB = 9;
const MODEMS_PER_JOB = 4;
/** What netreg_mass takes. */
const CROWD = 100;
const CIPHERS = ['a5_0', 'a5_1', 'a5_3'];

/** TS 45.005 2: the lowest channel of each band that has a neighbour on both sides. */
const FIRST_ARFCN = { 'GSM-1800': 514, 'GSM-900': 2, 'GSM-850': 130, 'GSM-1900': 514 } satisfies Partial<
  Record<Band, number>
>;

/** The last two bytes of the index-th address from x.x.third.2. */
const hostPart = (third: number, index: number): string => `${third + Math.floor(index / 250)}.${2 + (index % 250)}`;

export const addresses: Equipment = {
  plugins: [],
  resources: (jobs) => ({
    ip_address: times(jobs * ADDRESSES_PER_JOB, (index) => ({ addr: `${LAB_NET}.${hostPart(1, index)}` })),
  }),
};

export const baseStations: Equipment = {
  plugins: ['@cellrig/osmo-bts-virtual'],
  resources(jobs) {
    // Two for each job, since a handover needs both.
    const bands = [...times(jobs * 2, () => 'GSM-1800' as const), 'GSM-900', 'GSM-850', 'GSM-1900'] as const;
    return {
      bts: bands.map((band, index) => {
        // Each has a multicast group of its own, so channels may repeat.
        const arfcn = FIRST_ARFCN[band] + 4 * ((index - bands.indexOf(band)) % 64);
        return {
          label: `virtual-bts-${index + 1}`,
          type: 'osmo-bts-virtual',
          addr: `127.0.${hostPart(50, index)}`,
          ipa_unit_id: index + 1,
          band,
          ciphers: CIPHERS,
          trx_list: [{ arfcn }, { arfcn: arfcn + 2 }],
        };
      }),
    };
  },
};

/** The keys of a SIM on the test network 001-01. They follow from its number, and protect nothing. */
export function sim(number: number, authAlgo: AuthAlgo): LiteralMapping {
  const key = (name: string): string => createHash('md5').update(`${name} ${number}`).digest('hex');
  return {
    imsi: `00101${String(number).padStart(10, '0')}`,
    auth_algo: authAlgo,
    ki: key('ki'),
    ...(authAlgo === 'milenage' && { opc: key('opc') }),
  };
}

/** A suite that asks for no algorithm gets the first modems, and osmo-gsm-tester's suites expect COMP128 there. */
function algorithmOf(index: number): AuthAlgo {
  if (index < MODEMS_PER_JOB || index % 3 === 0) return 'comp128v1';
  return index % 3 === 1 ? 'milenage' : 'xor';
}

export const phones: Equipment = {
  plugins: ['@cellrig/virtual-modem'],
  resources: (jobs, withCrowd) => ({
    modem: times((withCrowd ? CROWD : 0) + jobs * MODEMS_PER_JOB, (index) => ({
      label: `phone-${index + 1}`,
      type: 'virtual',
      ...sim(index + 1, algorithmOf(index)),
      ciphers: CIPHERS,
      features: ['2g', 'gprs', 'sim', 'sms', 'ussd', 'voice', 'speech', 'attenuation'],
    })),
  }),
};
