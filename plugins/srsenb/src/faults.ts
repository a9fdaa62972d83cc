import { radioFaults, textFaults } from '@cellrig/srsran/schema';
import { cellsOf, eventsOf, nrCellsOf, type Cell, type MeasurementEvent, type SrsEnbConf } from './settings.js';

const BANDWIDTHS = [6, 15, 25, 50, 75, 100];
const MAX_CARRIERS = 5;
/** TS 36.331 6.3.5, TimeToTrigger */
const TIMES_TO_TRIGGER = [0, 40, 64, 80, 100, 128, 160, 256, 320, 480, 512, 640, 1024, 1280, 2560, 5120];
/** TS 36.101 table 5.7.3-1: the channels of bands 33 to 53. */
const TDD_EARFCNS = { first: 36_000, last: 60_254 };

type Faults = Generator<string>;

function* oneOf<T extends string | number>(key: string, value: T, allowed: readonly T[]): Faults {
  if (!allowed.includes(value)) yield `${key} is one of ${allowed.join(', ')}, not ${JSON.stringify(value)}`;
}

function* within(key: string, value: number, min: number, max: number): Faults {
  if (value < min || value > max) yield `${key} is from ${min} to ${max}, not ${value}`;
}

/** All that srsENB cannot honour: it would refuse some of it only at start, and pass over the rest in silence. */
export function faultsOf(conf: SrsEnbConf): string[] {
  return [
    ...radioFaults(conf),
    ...textFaults({ rx_ant: conf.rx_ant }),
    ...stationFaults(conf),
    ...cellListFaults(conf),
    ...nrFaults(conf),
    ...eventsOf(conf).flatMap((event) => [...eventFaults(event)]),
  ];
}

function* stationFaults(conf: SrsEnbConf): Faults {
  yield* within('id', conf.id, 0, 2 ** 20 - 1);
  yield* oneOf('num_prb', conf.num_prb, BANDWIDTHS);
  yield* within('inactivity_timer', conf.inactivity_timer, 1, 2 ** 31 - 1);
  if (conf.duplex.toLowerCase() !== 'fdd') yield `srsENB has FDD cells only, so duplex cannot be "${conf.duplex}"`;
  for (const key of ['tdd_uldl_config', 'tdd_special_subframe_pattern'] as const)
    if (conf[key] !== undefined) yield `srsENB has FDD cells only, so ${key} cannot be set`;
  for (const key of ['cipher_list', 'integrity_list'] as const)
    if (conf[key].length === 0) yield `${key} needs at least one algorithm`;
  if (conf.rx_ant !== undefined && conf.rf_dev_type !== 'soapy')
    yield `srsENB can choose rx_ant on a soapy radio only, not on ${conf.rf_dev_type}`;
  if (conf.enable_malloc_interceptor && conf.run_node?.lib_path_malloc_interceptor === undefined)
    yield 'enable_malloc_interceptor needs run_node.lib_path_malloc_interceptor';
}

function* cellListFaults(conf: SrsEnbConf): Faults {
  const count = conf.num_cells ?? Math.max(1, conf.cell_list.length);
  yield* within('num_cells', count, 1, MAX_CARRIERS);
  if (count > MAX_CARRIERS) return;

  const cells = cellsOf(conf);
  for (const [index, cell] of cells.entries()) {
    const at = `cell_list[${index}]`;
    const earlier = cells.slice(0, index);
    yield* cellFaults(at, cell);
    if (earlier.some(({ cell_id }) => cell_id === cell.cell_id)) yield `${at}.cell_id ${cell.cell_id} is taken`;
    if (earlier.some(({ pci, dl_earfcn }) => pci === cell.pci && dl_earfcn === cell.dl_earfcn))
      yield `${at}.pci ${cell.pci} is taken on channel ${cell.dl_earfcn}`;
    // Over ZeroMQ a port is no socket on a board: every cell gets its own, and cells of one channel are mixed.
    if (conf.rf_dev_type !== 'zmq' && cell.rf_port !== index)
      yield `${at}.rf_port must be ${index}: srsENB needs a port of the radio for each cell, in order`;
    // An id that cell_list has beyond num_cells is a cell that is switched off.
    const ids = [...cells, ...conf.cell_list].map(({ cell_id }) => cell_id).filter((id) => id !== cell.cell_id);
    for (const id of cell.scell_list) if (!ids.includes(id)) yield `${at}.scell_list: ${id} is no other cell's id`;
  }
}

function* cellFaults(at: string, cell: Cell): Faults {
  yield* within(`${at}.cell_id`, cell.cell_id, 0, 255);
  yield* within(`${at}.pci`, cell.pci, 0, 503);
  yield* within(`${at}.tac`, cell.tac, 0, 0xffff);
  yield* within(`${at}.root_seq_idx`, cell.root_seq_idx, 0, 837);
  if (cell.dl_earfcn >= TDD_EARFCNS.first && cell.dl_earfcn <= TDD_EARFCNS.last)
    yield `srsENB has FDD cells only, and ${at}.dl_earfcn ${cell.dl_earfcn} lies in a TDD band`;
  for (const [index, { enb_id, cell_id, pci, tac = 0 }] of cell.ncell_list.entries()) {
    yield* within(`${at}.ncell_list[${index}].enb_id`, enb_id, 0, 2 ** 20 - 1);
    yield* within(`${at}.ncell_list[${index}].cell_id`, cell_id, 0, 255);
    yield* within(`${at}.ncell_list[${index}].pci`, pci, 0, 503);
    yield* within(`${at}.ncell_list[${index}].tac`, tac, 0, 0xffff);
  }
  const { type = 'srsenb_stdin', addr, ports = [] } = cell.dl_rfemu ?? {};
  yield* oneOf(`${at}.dl_rfemu.type`, type, ['srsenb_stdin', 'gnuradio_zmq', 'minicircuits']);
  if (type === 'minicircuits' && (addr === undefined || ports.length === 0))
    yield `${at}.dl_rfemu needs addr and ports`;
}

function* nrFaults(conf: SrsEnbConf): Faults {
  const nrCells = nrCellsOf(conf);
  const [nrCell] = nrCells;
  if ((conf.num_nr_cells ?? 0) > nrCells.length)
    yield `num_nr_cells is ${conf.num_nr_cells}, and nr_cell_list is shorter`;
  if (!nrCell) return;
  const cells = cellsOf(conf);
  if (nrCells.length > 1) yield 'srsENB has one NR cell at most';
  if (conf.num_prb !== 50) yield `an NR cell needs num_prb 50, not ${conf.num_prb}`;
  if (conf.transmission_mode !== 1) yield 'an NR cell needs transmission_mode 1';
  if (conf.rf_dev_type !== 'zmq' && (nrCell.rf_port ?? cells.length) !== cells.length)
    yield `nr_cell_list[0].rf_port must be ${cells.length}, the port after those of the LTE cells`;
  for (const id of cells.flatMap(({ nr_scell_list }) => nr_scell_list))
    if (id !== nrCell.cell_id) yield `nr_scell_list: ${id} is not the NR cell's id`;
}

/** TS 36.331 6.3.5, ReportConfigEUTRA, and TS 36.133 9.1.4 and 9.1.7 */
function* eventFaults({ number, quantity, value, hysteresis, timeToTrigger }: MeasurementEvent): Faults {
  const [min, max] = number === 3 ? [-30, 30] : quantity === 'rsrq' ? [-20, -3] : [-140, -44];
  yield* oneOf(`a${number}_report_type`, quantity, ['rsrp', 'rsrq']);
  yield* within(`a${number}_report_value`, value, min, max);
  yield* within(`a${number}_hysteresis`, hysteresis, 0, 30);
  yield* oneOf(`a${number}_time_to_trigger`, timeToTrigger, TIMES_TO_TRIGGER);
}
