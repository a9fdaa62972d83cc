import { z } from 'zod';
import type { Bts } from './bts.js';
import { defineResourceClass } from '../../interfaces/definitions.js';
import { types } from '../../schema/value-types.js';
import { cellularTypes, type Band } from '../value-types.js';
import { powerSupply } from '../../interfaces/power-supply.js';

const upTo = (most: number): z.ZodInt => types.uint.max(most, `expected at most ${most}`);

const transceiver = z.object({
  arfcn: upTo(1023).optional().describe('The radio channel'),
  nominal_power: upTo(100).optional().describe('Full output power, in dBm'),
  // TS 12.21 9.4.47 counts it in steps of 2 dB, and osmo-bsc takes no more than twelve of them.
  max_power_red: upTo(24)
    .multipleOf(2, 'expected an even number, since power is reduced in steps of 2 dB')
    .optional()
    .describe('How far to stay below full power, in dB: an even number up to 24'),
  power_supply: powerSupply.schema
    .loose()
    .meta({ settingsOf: powerSupply.name })
    .optional()
    .describe('The outlet that feeds the transceiver'),
  timeslot_list: z
    .array(z.object({ phys_chan_config: cellularTypes.chan.optional().describe('The channel combination') }))
    .max(8, 'a TRX has only 8 timeslots')
    .optional()
    .describe('The eight timeslots'),
});

const schema = z.object({
  label: types.str.optional().describe('A name for logs and scenarios'),
  type: types.str.describe('The driver'),
  addr: types.ipv4.optional().describe("The station's address; for one that runs on the main unit, a local one"),
  band: cellularTypes.band.describe('The frequency band'),
  ipa_unit_id: upTo(65534).describe('The ip.access unit id that the BSC knows the station by'),
  ciphers: z
    .array(cellularTypes.cipher_2g)
    .optional()
    .describe('The ciphers that the station supports, for scenarios to choose by'),
  base_station_id_code: upTo(63).default(63).describe('The BSIC'),
  stream_id: upTo(255).default(255).describe('The IPA stream id of the OML link'),
  osmobsc_bts_type: types.str.default('osmo-bts').describe("The BSC's name for the model"),
  channel_allocator: cellularTypes.chan_allocator
    .default('ascending')
    .describe('The order in which timeslots are used'),
  emergency_calls_allowed: types.bool_str.default(false).describe('Whether the cell takes emergency calls'),
  gprs_mode: cellularTypes.gprs_mode
    .default('gprs')
    .describe('The packet service that the cell offers once it has an SGSN'),
  direct_pcu: types.bool_str
    .optional()
    .describe('Whether the PCU has direct access to the DSP, on a station that has one and runs its PCU on board'),
  num_trx: types.uint.min(1, 'expected at least 1').default(1).describe('How many transceivers to use'),
  max_trx: types.uint.optional().describe('How many transceivers the station has'),
  trx_list: z.array(transceiver).default([]).describe('The transceivers'),
});

export type BtsConf = z.output<typeof schema>;

/** TS 45.005 2, with the extended and railway channels of GSM-900. */
const CHANNELS: Readonly<Record<Band, readonly (readonly [first: number, last: number])[]>> = {
  'GSM-850': [[128, 251]],
  'GSM-900': [
    [0, 124],
    [955, 1023],
  ],
  'GSM-1800': [[512, 885]],
  'GSM-1900': [[512, 810]],
};

function check({ band, num_trx, max_trx = Infinity, trx_list }: BtsConf): string[] {
  const offBand = trx_list.slice(0, num_trx).flatMap(({ arfcn }, index) => {
    if (arfcn === undefined || CHANNELS[band].some(([first, last]) => first <= arfcn && arfcn <= last)) return [];
    const channels = CHANNELS[band].map((range) => range.join(' to ')).join(' and ');
    return `trx_list[${index}].arfcn is ${arfcn}, and ${band} has the channels ${channels}`;
  });
  return num_trx > max_trx ? [`num_trx is ${num_trx}, and max_trx only ${max_trx}`, ...offBand] : offBand;
}

export const bts = defineResourceClass<Bts>()({
  name: 'bts',
  schema,
  defaultsSection: 'bsc_bts',
  identity: ['trx_list[].addr', 'trx_list[].hw_addr', 'addr'],
  check,
  async prepare(station, context) {
    const next = async (counter: 'lac' | 'rac' | 'cellid' | 'bvci'): Promise<number> =>
      Number(await context.next(counter));
    const [lac, rac, cellid, bvci] = await Promise.all([next('lac'), next('rac'), next('cellid'), next('bvci')]);
    station.setLac(lac);
    station.setRac(rac);
    station.setCellid(cellid);
    station.setBvci(bvci);
  },
});
