import { runNodeSchema, types, z, type ModemConf } from '@cellrig/core';
import { logLevel, programKeys, radioFaults, radioKeys, textFaults } from '@cellrig/srsran/schema';

const NOT_SRSUE = 'Refused: srsUE has no such setting';
const bandEdge = types.uint.optional().describe(NOT_SRSUE);

export const schema = z.object({
  ...programKeys,
  ...radioKeys,
  run_node: runNodeSchema.optional().describe('Where srsUE runs; on the main unit if left out'),
  log_nas_level: logLevel.optional().describe("The level of the NAS layer in srsUE's log file"),
  tx_gain: types.int.optional().describe('The transmit gain in dB; automatic if left out or not above 0'),
  rx_gain: types.int.optional().describe('The receive gain in dB; automatic if left out or not above 0'),
  freq_offset: types.int.optional().describe("Corrects the radio's frequency, in Hz"),
  force_ul_amplitude: types.str.optional().describe('The peak amplitude of the uplink, up to 1; 0 leaves it alone'),
  dl_earfcn: types.uint.optional().describe("The channel to search; the eNodeB's channels if left out"),
  ul_earfcn: types.uint.optional().describe('The uplink channel, if it is not the one paired with the downlink'),
  dl_freq: types.str.optional().describe("The downlink frequency in Hz, in place of the channel's"),
  ul_freq: types.str.optional().describe("The uplink frequency in Hz, in place of the channel's"),
  num_carriers: types.uint.default(1).describe('How many LTE carriers the UE can aggregate'),
  num_nr_carriers: types.uint.default(0).describe('1 for an NR carrier beside LTE (non-standalone)'),
  nr_short_sn_support: types.bool_str.optional().describe('Announces short PDCP sequence numbers for NR'),
  rrc_release: types.int.optional().describe('The 3GPP release, from 8 to 15; as the features need if left out'),
  ue_category: types.int.optional().describe('The UE category; as the features need if left out'),
  ue_category_dl: types.int.optional().describe('The downlink category of release 12'),
  ue_category_ul: types.int.optional().describe('The uplink category of release 12'),
  airplane_t_on_ms: types.int.optional().describe('How long each spell of airplane mode lasts; -1 for none'),
  airplane_t_off_ms: types.int.optional().describe('How long the UE stays on between spells of airplane mode'),
  apn: z
    .object({
      apn: types.str.optional().describe('The access point to ask for'),
      mcc: types.str.optional().describe(NOT_SRSUE),
      mnc: types.str.optional().describe(NOT_SRSUE),
      select: types.bool_str.optional().describe('false leaves the choice of access point to the network'),
    })
    .optional()
    .describe('The access point'),
  count: types.uint.optional().describe('How many UEs the program simulates; srsUE can only be 1'),
  scat_parser: runNodeSchema.partial().optional().describe(NOT_SRSUE),
  use_custom_band255: types.bool_str.optional().describe(NOT_SRSUE),
  custom_band_list: z
    .array(
      z.object({
        number: bandEdge,
        dl_earfcn_min: bandEdge,
        dl_earfcn_max: bandEdge,
        dl_freq_min: bandEdge,
        ul_earfcn_min: bandEdge,
        ul_earfcn_max: bandEdge,
        ul_freq_min: bandEdge,
      }),
    )
    .optional()
    .describe(NOT_SRSUE),
});

export type SrsUeConf = ModemConf & z.output<typeof schema>;

/** What srsUE cannot honour. */
export function faultsOf(conf: SrsUeConf): string[] {
  const faults = [...radioFaults(conf), ...textFaults({ 'apn.apn': conf.apn?.apn })];
  const demand = (holds: boolean, fault: string): void => {
    if (!holds) faults.push(fault);
  };

  demand(conf.imsi?.length === 15, 'srsUE needs an imsi of 15 digits');
  demand(conf.ki !== undefined, 'srsUE needs a ki');
  demand(conf.auth_algo === 'xor' || conf.auth_algo === 'milenage', 'srsUE needs auth_algo xor or milenage');
  demand(conf.auth_algo !== 'milenage' || conf.opc !== undefined, 'auth_algo milenage needs an opc');

  demand(conf.num_carriers >= 1 && conf.num_carriers <= 5, `num_carriers is from 1 to 5, not ${conf.num_carriers}`);
  demand(conf.num_nr_carriers <= 1, `num_nr_carriers is 0 or 1, not ${conf.num_nr_carriers}`);
  const release = conf.rrc_release ?? (conf.num_nr_carriers > 0 ? 15 : 12);
  demand(release >= 8 && release <= 15, `rrc_release is from 8 to 15, not ${release}`);
  demand(conf.num_carriers === 1 || release >= 10, 'carrier aggregation needs rrc_release 10 or later');
  // In release 15 srsUE lists its NR bands, and cannot encode a list that is empty: it would never attach.
  demand(conf.num_nr_carriers > 0 === (release === 15), 'srsUE needs rrc_release 15 with an NR carrier, and only then');
  for (const key of ['dl_freq', 'ul_freq', 'force_ul_amplitude'] as const)
    demand(/^-?\d+(\.\d*)?(e\+?\d+)?$/i.test(conf[key] ?? '0'), `${key} is a number, not ${JSON.stringify(conf[key])}`);

  demand((conf.count ?? 1) === 1, `srsUE is one UE, so count cannot be ${conf.count}`);
  demand(
    !conf.use_custom_band255 && !conf.custom_band_list?.length,
    'srsUE has no custom bands; set dl_freq and ul_freq',
  );
  demand((conf.apn?.mcc ?? conf.apn?.mnc) === undefined, 'srsUE cannot tie an access point to apn.mcc and apn.mnc');
  demand(conf.scat_parser === undefined, 'srsUE has no diagnostic port for scat_parser; set enable_pcap');
  return faults;
}
