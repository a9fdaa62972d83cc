import { expect, it } from '@jest/globals';
import { maxRate } from '../max-rate.js';
import { schema } from '../settings.js';
import { configFiles } from './files.js';

const confOf = (settings) => schema.parse({ rf_dev_type: 'uhd', ...settings });
const files = (settings) => configFiles(confOf(settings), { addr: '10.0.0.2', mmeAddr: '10.0.0.1' });

it.each([
  [{ id: 0x19c }, 'srsenb.conf', 'enb_id = 0x19c'],
  [{ mcc: '1', mnc: '1' }, 'srsenb.conf', 'mcc = 001 mnc = 01'],
  [{ gtp_bind_addr: '10.0.1.2' }, 'srsenb.conf', 's1c_bind_addr = 10.0.0.2 gtp_bind_addr = 10.0.1.2'],
  [{ num_prb: 50, transmission_mode: 4 }, 'srsenb.conf', 'n_prb = 50 tm = 4 nof_ports = 2'],
  [{ tx_gain: 80, rx_gain: 40 }, 'srsenb.conf', 'tx_gain = 80 rx_gain = 40'],
  [{ rf_dev_type: 'soapy', rx_ant: 'LNAH' }, 'srsenb.conf', 'device_name = soapy device_args = rxant=LNAH'],
  [{ cipher_list: ['eea2', 'eea2', 'EEA1'] }, 'srsenb.conf', 'eea_pref_list = EEA2, EEA1 '],
  [
    { enable_dl_awgn: true, dl_awgn_snr: 12 },
    'srsenb.conf',
    '[channel.dl] enable = true [channel.dl.awgn] enable = true snr = 12',
  ],
  [{ inactivity_timer: 3000 }, 'srsenb.conf', 'rrc_inactivity_timer = 3000'],
  [{ enable_ul_qam64: true }, 'sib.conf', 'enable_64_qam = true;'],
  [{ num_prb: 6 }, 'sib.conf', 'prach_freq_offset = 0;'],
  [{ cell_list: [{ scell_list: [2] }, { dl_earfcn: 3050 }] }, 'rr.conf', 'scell_list = ( { cell_id = 2;'],
  [{ num_cells: 1, cell_list: [{ scell_list: [2] }, { cell_id: 2 }] }, 'rr.conf', 'scell_list = ();'],
  [
    {
      enable_measurements: true,
      cell_list: [{ ncell_list: [{ enb_id: 0x19c, cell_id: 2, pci: 5, dl_earfcn: 3050 }] }],
    },
    'rr.conf',
    `ho_active = true; meas_cell_list = ( { eci = ${0x19c02}; pci = 5; dl_earfcn = 3050; tac = 7; } );`,
  ],
  [
    { a2_report_type: 'rsrq', a2_report_value: -15, a2_hysteresis: 2, a2_time_to_trigger: 40 },
    'rr.conf',
    'eventA = 2; a2_thresh = -15; trigger_quant = "RSRQ"; hysteresis = 2; time_to_trigger = 40;',
  ],
])('writes %j into %s', (settings, file, expected) => {
  expect(files(settings)[file].replaceAll(/\s+/g, ' ')).toContain(expected);
});

it('leaves every IMSI a paging occasion without system information at 6 PRB', () => {
  const sib = files({ num_prb: 6 })['sib.conf'];
  const setting = (name) => Number(new RegExp(`${name} = (\\d+)`).exec(sib)[1]);
  expect(setting('si_periodicity')).toBeGreaterThan(setting('default_paging_cycle'));
});

it('counts higher modulations only where both ends have them, and two layers from transmission mode 3', () => {
  const both = ['dl_qam256', 'ul_qam64'];
  expect(maxRate(confOf({}), [], true)).toBe(18_336_000);
  expect(maxRate(confOf({}), both, true)).toBe(24_496_000);
  expect(maxRate(confOf({ transmission_mode: 2 }), [], true)).toBe(18_336_000);
  expect(maxRate(confOf({ transmission_mode: 3 }), [], true)).toBe(2 * 18_336_000);
  expect(maxRate(confOf({ transmission_mode: 3 }), both, false)).toBe(10_680_000);
  expect(maxRate(confOf({ enable_ul_qam64: true }), [], false)).toBe(10_680_000);
  expect(maxRate(confOf({ enable_ul_qam64: true }), both, false)).toBe(14_688_000);
});
