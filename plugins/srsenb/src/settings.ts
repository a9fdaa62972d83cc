import { types, z, type enb } from '@cellrig/core';
import { plmnKeys, programKeys, radioKeys } from '@cellrig/srsran/schema';

const neighbour = z.object({
  enb_id: types.uint.describe("The id of the neighbour's eNodeB"),
  cell_id: types.uint.describe("The neighbour's cell id"),
  pci: types.uint.describe("The neighbour's physical cell id"),
  dl_earfcn: types.uint.describe("The neighbour's downlink channel"),
  tac: types.uint.optional().describe("The neighbour's tracking area code; this cell's if left out"),
});

const attenuator = z.object({
  type: types.str.optional().describe('srsenb_stdin (the default), gnuradio_zmq (the same here) or minicircuits'),
  addr: types.ipv4.optional().describe('The address of a Mini-Circuits attenuator'),
  ports: z.array(types.uint).optional().describe("The attenuator's channels that carry this cell"),
});

const cell = z.object({
  cell_id: types.uint.optional().describe('The cell id, up to 255; counts from 1 if left out'),
  pci: types.uint.optional().describe('The physical cell id, up to 503; counts from 1 if left out'),
  dl_earfcn: types.uint.default(2850).describe('The downlink channel'),
  rf_port: types.uint.optional().describe("The radio's port; on hardware the cells take 0, 1, … in order"),
  tac: types.uint.default(7).describe('The tracking area code'),
  root_seq_idx: types.uint.optional().describe('The first PRACH root sequence, up to 837'),
  scell_list: z.array(types.uint).default([]).describe('The ids of the cells to aggregate with this one'),
  nr_scell_list: z.array(types.uint).default([]).describe('The id of the NR cell to add to this one'),
  ncell_list: z.array(neighbour).default([]).describe('The cells that a UE can be handed over to'),
  dl_rfemu: attenuator.optional().describe('What attenuates the downlink for getRfemu()'),
});

const nrCell = z.object({
  cell_id: types.uint.describe('The cell id'),
  rf_port: types.uint.optional().describe("The radio's port, next after those of the LTE cells"),
  band: types.uint.describe('The NR band'),
  dl_nr_arfcn: types.uint.describe('The downlink channel'),
});

const quantity = (event: string): z.ZodDefault<z.ZodString> =>
  types.str.default('rsrp').describe(`What event ${event} measures: rsrp or rsrq`);
const hysteresis = (event: string): z.ZodDefault<z.ZodInt> =>
  types.int.default(0).describe(`The hysteresis of event ${event}, in half dB`);
const timeToTrigger = (event: string, ms: number): z.ZodDefault<z.ZodInt> =>
  types.int.default(ms).describe(`How many ms the condition of event ${event} must hold`);

export const schema = z.object({
  ...plmnKeys,
  ...programKeys,
  ...radioKeys,
  id: types.uint.default(0x19b).describe('The eNodeB id, 20 bits'),
  gtp_bind_addr: types.ipv4.optional().describe("The address for user data; the run node's if left out"),
  remote_dir: types.str.optional().describe('A directory of the run node for configs, logs and captures'),
  postrun_scripts: z.array(types.str).default([]).describe('Like prerun_scripts, for when the eNodeB has stopped'),
  enable_tracing: types.bool_str.default(false).describe('Records events, in a build with ENABLE_SRSLOG_TRACING'),
  enable_malloc_interceptor: types.bool_str.default(false).describe('Preloads run_node.lib_path_malloc_interceptor'),
  zmq_mixer: types.bool_str
    .optional()
    .describe('Whether ZeroMQ samples pass the mixer; if left out they do, but for a lone pair on other hosts'),

  num_prb: types.uint.default(25).describe('The bandwidth in resource blocks: 6, 15, 25, 50, 75 or 100'),
  transmission_mode: types.lte_transmission_mode.default(1).describe('The transmission mode; 2 to 4 use two antennas'),
  duplex: types.str.default('fdd').describe('fdd; srsENB has no TDD'),
  tdd_uldl_config: types.uint.optional().describe('Refused: srsENB has no TDD'),
  tdd_special_subframe_pattern: types.uint.optional().describe('Refused: srsENB has no TDD'),
  tx_gain: types.uint.optional().describe('The transmit gain in dB'),
  rx_gain: types.uint.optional().describe('The receive gain in dB'),
  rx_ant: types.str.optional().describe('The receive antenna of a soapy radio'),
  enable_ul_qam64: types.bool_str.default(false).describe('Allows 64-QAM in the uplink'),
  enable_dl_awgn: types.bool_str.default(false).describe('Adds white noise to the downlink'),
  dl_awgn_snr: types.int.default(30).describe('The signal-to-noise ratio that the noise leaves, in dB'),
  inactivity_timer: types.int.default(20_000).describe('The ms without traffic after which a UE is released'),
  cipher_list: z.array(types.cipher_4g).default(['eea0', 'eea2', 'eea1']).describe('Ciphers, the preferred first'),
  integrity_list: z
    .array(types.integrity_4g)
    .default(['eia2', 'eia1'])
    .describe('Integrity algorithms, the preferred first'),

  num_cells: types.uint.optional().describe('How many cells run; all of cell_list if left out'),
  cell_list: z.array(cell).default([]).describe('The LTE cells'),
  num_nr_cells: types.uint.optional().describe('How many NR cells run, 0 or 1; all of nr_cell_list if left out'),
  nr_cell_list: z.array(nrCell).default([]).describe('The NR cell, for non-standalone operation'),

  enable_measurements: types.bool_str.default(false).describe('Has UEs report events A1 to A3, and hands them over'),
  a1_report_type: quantity('A1'),
  a1_report_value: types.int.default(-105).describe('Event A1: the serving cell is above this, in dBm or dB'),
  a1_hysteresis: hysteresis('A1'),
  a1_time_to_trigger: timeToTrigger('A1', 640),
  a2_report_type: quantity('A2'),
  a2_report_value: types.int.default(-110).describe('Event A2: the serving cell is below this, in dBm or dB'),
  a2_hysteresis: hysteresis('A2'),
  a2_time_to_trigger: timeToTrigger('A2', 640),
  a3_report_type: quantity('A3'),
  a3_report_value: types.int.default(6).describe('Event A3: a neighbour is better by this, in half dB'),
  a3_hysteresis: hysteresis('A3'),
  a3_time_to_trigger: timeToTrigger('A3', 480),
});

export type SrsEnbConf = z.output<typeof enb.schema> & z.output<typeof schema>;
export type Attenuator = z.output<typeof attenuator>;
export type NrCell = z.output<typeof nrCell>;
export type Cell = z.output<typeof cell> & Record<'cell_id' | 'pci' | 'rf_port' | 'root_seq_idx', number>;

export const antennasOf = (conf: SrsEnbConf): number => (conf.transmission_mode === 1 ? 1 : 2);

/** The cells that run, with all that the lab left out filled in. */
export function cellsOf({ cell_list, num_cells }: SrsEnbConf): Cell[] {
  const length = num_cells ?? Math.max(1, cell_list.length);
  return Array.from({ length }, (_, index) => {
    const given = cell_list[index] ?? cell.parse({});
    // A cell's 64 preambles take several roots, so neighbours keep their distance.
    const { cell_id = index + 1, pci = index + 1, rf_port = index, root_seq_idx = 128 + 16 * index } = given;
    return { ...given, cell_id, pci, rf_port, root_seq_idx };
  });
}

export const nrCellsOf = ({ nr_cell_list, num_nr_cells }: SrsEnbConf): NrCell[] => nr_cell_list.slice(0, num_nr_cells);

export interface MeasurementEvent {
  readonly number: 1 | 2 | 3;
  readonly quantity: string;
  readonly value: number;
  readonly hysteresis: number;
  readonly timeToTrigger: number;
}

export function eventsOf(conf: SrsEnbConf): MeasurementEvent[] {
  return ([1, 2, 3] as const).map((number) => ({
    number,
    quantity: conf[`a${number}_report_type`].toLowerCase(),
    value: conf[`a${number}_report_value`],
    hysteresis: conf[`a${number}_hysteresis`],
    timeToTrigger: conf[`a${number}_time_to_trigger`],
  }));
}
