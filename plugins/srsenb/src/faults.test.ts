import { expect, it } from '@jest/globals';
import { faultsOf } from './faults.js';
import { schema } from './settings.js';

const faults = (settings) => faultsOf(schema.parse({ rf_dev_type: 'zmq', ...settings }));
const nrCell = { cell_id: 2, band: 3, dl_nr_arfcn: 368500 };

it.each([
  {},
  { num_cells: 2, cell_list: [{ rf_port: 0 }, { rf_port: 0 }] },
  { num_cells: 1, cell_list: [{ scell_list: [2] }, { cell_id: 2, pci: 9999 }] },
  { rf_dev_type: 'soapy', rx_ant: 'LNAW', num_cells: 2 },
  { num_prb: 50, nr_cell_list: [nrCell], cell_list: [{ nr_scell_list: [2] }] },
  { num_nr_cells: 0, nr_cell_list: [nrCell] },
  { a1_report_type: 'RSRQ', a1_report_value: -10 },
])('accepts %j', (settings) => expect(faults(settings)).toEqual([]));

it.each([
  [{ num_prb: 10 }, 'num_prb is one of 6, 15, 25, 50, 75, 100, not 10'],
  [{ id: 2 ** 20 }, 'id is from 0 to 1048575'],
  [{ duplex: 'tdd' }, 'srsENB has FDD cells only, so duplex cannot be "tdd"'],
  [{ tdd_uldl_config: 0 }, 'tdd_uldl_config cannot be set'],
  [{ cell_list: [{ dl_earfcn: 40620 }] }, 'cell_list[0].dl_earfcn 40620 lies in a TDD band'],
  [{ inactivity_timer: -1 }, 'inactivity_timer is from 1'],
  [{ cipher_list: [] }, 'cipher_list needs at least one algorithm'],
  [{ rf_dev_type: 'uhd', rx_ant: 'RX2' }, 'rx_ant on a soapy radio only'],
  [{ enable_malloc_interceptor: true }, 'needs run_node.lib_path_malloc_interceptor'],
  [{ num_cells: 0 }, 'num_cells is from 1 to 5, not 0'],
  [{ num_cells: 2 ** 40 }, 'num_cells is from 1 to 5'],
  [{ cell_list: [{ pci: 504 }] }, 'cell_list[0].pci is from 0 to 503'],
  [{ cell_list: [{ cell_id: 2 }, {}] }, 'cell_list[1].cell_id 2 is taken'],
  [{ cell_list: [{}, { pci: 1 }] }, 'cell_list[1].pci 1 is taken on channel 2850'],
  [{ rf_dev_type: 'uhd', cell_list: [{}, { rf_port: 0 }] }, 'cell_list[1].rf_port must be 1'],
  [{ cell_list: [{ scell_list: [1] }] }, "cell_list[0].scell_list: 1 is no other cell's id"],
  [{ cell_list: [{ dl_rfemu: { type: 'amarisoftctl' } }] }, 'cell_list[0].dl_rfemu.type is one of'],
  [{ cell_list: [{ dl_rfemu: { type: 'minicircuits' } }] }, 'cell_list[0].dl_rfemu needs addr and ports'],
  [{ nr_cell_list: [nrCell] }, 'an NR cell needs num_prb 50, not 25'],
  [{ num_nr_cells: 1 }, 'num_nr_cells is 1, and nr_cell_list is shorter'],
  [{ a3_time_to_trigger: 500 }, 'a3_time_to_trigger is one of 0, 40'],
  [{ a2_report_type: 'rsrq' }, 'a2_report_value is from -20 to -3, not -110'],
])('refuses %j', (settings, fault) => expect(faults(settings)).toEqual([expect.stringContaining(fault)]));
