import { z } from 'zod';
import { parseDuration } from './duration.js';

const named = <T extends z.ZodType>(valueType: string, schema: T, secret = false): T =>
  schema.meta(secret ? { valueType, secret } : { valueType });

const pattern = (regex: RegExp, expected: string): z.ZodString => z.string().regex(regex, `expected ${expected}`);
const whole = (expected: string): z.ZodInt => z.int(`expected ${expected}`);
const HEX_128 = pattern(/^[0-9a-fA-F]{32}$/, '32 hexadecimal digits');
const OCTET = String.raw`(25[0-5]|2[0-4]\d|[01]?\d?\d)`;

/**
 * The value types that fragments are built from, under the names that a suite's `schema:` uses.
 *
 * Files hold text. It is turned into a number or a boolean where the schema asks for one, so plain `z.number()` and
 * `z.boolean()` work in a fragment too. Mark a secret with `.meta({ secret: true })` to have it masked.
 */
export const types = {
  str: named('str', z.string()),
  int: named('int', whole('a whole number')),
  uint: named('uint', whole('a whole number, 0 or more').min(0)),
  times: named('times', whole('a whole number, 1 or more').min(1)),
  bool_str: named('bool_str', z.boolean('expected true or false')),
  /** Read as seconds. */
  duration: named(
    'duration',
    pattern(/^\d+(\.\d+)?[smh]?$/, 'a duration such as 50, 50s, 2m or 1h').transform(
      (text) => parseDuration(text) ?? 0,
    ),
  ),
  password: named('password', z.string(), true),
  ipv4: named('ipv4', pattern(new RegExp(`^${OCTET}(\\.${OCTET}){3}$`), 'an IPv4 address')),
  hwaddr: named('hwaddr', pattern(/^([0-9a-fA-F]{2}:){5}[0-9a-fA-F]{2}$/, 'a MAC address such as 00:0c:90:2e:80:1e')),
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

export type AuthAlgo = z.output<typeof types.auth_algo>;
export type Band = z.output<typeof types.band>;
export type ChannelCombination = z.output<typeof types.chan>;
