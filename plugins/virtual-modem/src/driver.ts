import { defineDriver, modem, types, z, type ModemConf } from '@cellrig/core';

const schema = z.object({
  emergency_setup_delay: z
    .number()
    .min(0)
    .max(4)
    .optional()
    .describe(
      'Seconds that an emergency call leaves the BSC to free the channels of a pre-empted call; 2.5 if left out',
    ),
  wrong_kc: types.bool_str
    .optional()
    .describe('Whether the phone ciphers with another key than it has agreed on, to see that noticed'),
});

export type VirtualModemConf = ModemConf & z.output<typeof schema>;

function check({ imsi, ki, opc, auth_algo: algorithm = 'none', features }: ModemConf): string[] {
  const lacking = features.filter(
    (feature) => !['2g', 'gprs', 'sim', 'sms', 'ussd', 'voice', 'speech', 'attenuation'].includes(feature),
  );
  return [
    imsi === undefined && 'a virtual modem needs an imsi',
    algorithm !== 'none' && ki === undefined && `auth_algo ${algorithm} needs a ki`,
    algorithm === 'milenage' && opc === undefined && 'auth_algo milenage needs an opc',
    /^comp128v[23]$/.test(algorithm) && `a virtual modem has no ${algorithm}. Use comp128v1, milenage or xor`,
    lacking.length > 0 && `a virtual modem has no ${lacking.join(' or ')}. Remove that from its features`,
  ].filter((fault) => fault !== false);
}

export const driver = defineDriver(modem, {
  type: 'virtual',
  // osmo-gsm-tester's name for a phone on the virtual radio.
  aliases: ['osmo-mobile'],
  schema,
  check,
  followsClock: true,
  load: () => import('./virtual-modem.js'),
});
