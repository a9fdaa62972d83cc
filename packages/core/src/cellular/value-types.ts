import { z } from 'zod';
import { named, pattern, whole } from '../schema/value-types.js';

const HEX_128 = pattern(/^[0-9a-fA-F]{32}$/, '32 hexadecimal digits');

export const cellularTypes = {
  imsi: named('imsi', pattern(/^\d{6,15}$/, 'an IMSI of 6 to 15 digits')),
  msisdn: named('msisdn', pattern(/^\d{1,15}$/, 'a phone number of up to 15 digits')),
  mcc: named('mcc', pattern(/^\d{1,3}$/, 'a country code of up to 3 digits')),
  mnc: named('mnc', pattern(/^\d{1,3}$/, 'a network code of up to 3 digits')),
  ki: named('ki', HEX_128, true),
  opc: named('opc', HEX_128, true),
  auth_algo: named('auth_algo', z.enum(['none', 'comp128v1', 'comp128v2', 'comp128v3', 'xor', 'milenage'])),
  band: named('band', z.enum(['GSM-850', 'GSM-900', 'GSM-1800', 'GSM-1900'])),
  cipher_2g: named('cipher_2g', z.enum(['a5_0', 'a5_1', 'a5_2', 'a5_3', 'a5_4', 'a5_5', 'a5_6', 'a5_7'])),
  cipher_4g: named('cipher_4g', pattern(/^(eea|EEA)[0-3]$/, 'eea0, eea1, eea2 or eea3')),
  integrity_4g: named('integrity_4g', pattern(/^(eia|EIA)[0-3]$/, 'eia0, eia1, eia2 or eia3')),
  modem_feature: named(
    'modem_feature',
    z.enum(['sms', 'gprs', 'voice', 'ussd', 'sim', '2g', '3g', '4g', '5g', 'dl_qam256', 'ul_qam64', 'qc_diag']),
  ),
  chan: named(
    'chan',
    z.enum([
      'CCCH',
      'CCCH+SDCCH4',
      'CCCH+SDCCH4+CBCH',
      'SDCCH8',
      'SDCCH8+CBCH',
      'TCH/F',
      'TCH/H',
      'PDCH',
      'TCH/F_PDCH',
      'TCH/F_TCH/H_PDCH',
    ]),
  ),
  chan_allocator: named('chan_allocator', z.enum(['ascending', 'descending'])),
  gprs_mode: named('gprs_mode', z.enum(['none', 'gprs', 'egprs'])),
  codec: named('codec', z.enum(['hr1', 'hr2', 'hr3', 'fr1', 'fr2', 'fr3'])),
  lte_transmission_mode: named('lte_transmission_mode', whole('a transmission mode from 1 to 4').min(1).max(4)),
} as const;

export type AuthAlgo = z.output<typeof cellularTypes.auth_algo>;
export type Band = z.output<typeof cellularTypes.band>;
export type ChannelCombination = z.output<typeof cellularTypes.chan>;
