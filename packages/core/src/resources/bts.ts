import { z } from 'zod';
import type { Bts } from '../interfaces/bts.js';
import { defineResourceClass } from '../plugin/definitions.js';
import { types } from '../schema/value-types.js';
import { powerSupply } from './power-supply.js';

const transceiver = z.object({
  arfcn: types.uint.optional().describe('The radio channel'),
  nominal_power: types.uint.optional().describe('Full output power, in dBm'),
  max_power_red: types.uint.optional().describe('How far to stay below full power, in dB'),
  power_supply: powerSupply.schema.loose().optional().describe('The outlet that feeds the transceiver'),
  timeslot_list: z
    .array(z.object({ phys_chan_config: types.chan.optional().describe('The channel combination') }))
    .optional()
    .describe('The eight timeslots'),
});

const schema = z.object({
  label: types.str.optional().describe('A name for logs and scenarios'),
  type: types.str.describe('The driver'),
  addr: types.ipv4.optional().describe("The station's address; for one that runs on the main unit, a local one"),
  band: types.band.describe('The frequency band'),
  ipa_unit_id: types.uint.describe('The ip.access unit id that the BSC knows the station by'),
  ciphers: z.array(types.cipher_2g).optional().describe('The ciphers that the station supports'),
  base_station_id_code: types.uint.default(63).describe('The BSIC'),
  stream_id: types.uint.default(255).describe('The IPA stream id of the OML link'),
  osmobsc_bts_type: types.str.default('osmo-bts').describe("The BSC's name for the model"),
  channel_allocator: types.chan_allocator.default('ascending').describe('The order in which timeslots are used'),
  emergency_calls_allowed: types.bool_str.default(false).describe('Whether the cell takes emergency calls'),
  gprs_mode: types.gprs_mode.default('gprs').describe('The packet service that the cell offers once it has an SGSN'),
  direct_pcu: types.bool_str.optional().describe('Whether the PCU runs on the station with direct access to its DSP'),
  num_trx: types.uint.default(1).describe('How many transceivers to use'),
  max_trx: types.uint.optional().describe('How many transceivers the station has'),
  trx_list: z.array(transceiver).default([]).describe('The transceivers'),
});

export type BtsConf = z.output<typeof schema>;

export const bts = defineResourceClass<Bts>()({
  name: 'bts',
  schema,
  defaultsSection: 'bsc_bts',
  identity: ['trx_list[].addr', 'trx_list[].hw_addr', 'addr'],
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
