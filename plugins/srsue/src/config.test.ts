import { expect, it } from '@jest/globals';
import { ueConfig } from './config.js';
import { faultsOf, schema } from './settings.js';

const SIM = { imsi: '001010000000001', ki: '11'.repeat(16), auth_algo: 'xor', features: ['4g'] };
const AIR = { antennas: 1, dlEarfcns: [2850, 3050], nrBands: [] };
const ZMQ = {
  sampleRate: 1_920_000,
  channels: [{ downlink: 'tcp://enb:1', uplink: 'tcp://ue:2', hertz: { downlink: 2630e6, uplink: 2510e6 } }],
};

const confOf = (settings) => ({ ...SIM, ...settings, ...schema.parse({ rf_dev_type: 'uhd', ...settings }) });
const config = (settings, air = {}) =>
  ueConfig(confOf(settings), { air: { ...AIR, ...air }, numPrb: 6, netns: 'ns' }).replaceAll(/\s+/g, ' ');

it.each([
  [{}, '[rat.eutra] dl_earfcn = 2850,3050 nof_carriers = 1'],
  [{ dl_earfcn: 1300, dl_freq: '1815e6', ul_freq: '-1' }, 'dl_earfcn = 1300 dl_freq = 1815e6 nof_carriers'],
  [{ tx_gain: 80, rx_gain: -1 }, 'tx_gain = 80 [rat.eutra]'],
  [{ airplane_t_on_ms: 5000, airplane_t_off_ms: 3000 }, 'airplane_t_on_ms = 5000 airplane_t_off_ms = 3000'],
  [{ num_carriers: 2 }, '[rrc] release = 12 ue_category = 7'],
  [{ num_carriers: 2, rrc_release: 10, ue_category: 6 }, '[rrc] release = 10 ue_category = 6'],
  [{ features: ['dl_qam256'] }, '[rrc] release = 12 ue_category_dl = 13'],
  [{ num_nr_carriers: 1 }, '[rrc] release = 15'],
  [{ log_all_level: 'debug' }, 'usim_hex_limit = 0'],
  [{ apn: { apn: 'lab' } }, '[nas] apn = lab'],
])('writes %j', (settings, expected) => expect(config(settings)).toContain(expected));

it("takes the ZeroMQ link from the eNodeB's side of the air", () => {
  expect(config({ rf_dev_type: 'zmq' }, { zmq: ZMQ })).toContain(
    'id=ue,base_srate=1920000,tx_port0=tcp://ue:2,rx_port0=tcp://enb:1,tx_freq0=2510000000,rx_freq0=2630000000',
  );
});

it('refuses an eNodeB that it could never hear', () => {
  expect(() => config({ rf_dev_type: 'zmq' })).toThrow("the UE's radio is zmq and the eNodeB's is not zmq");
  expect(() => config({}, { zmq: ZMQ })).toThrow("the UE's radio is uhd and the eNodeB's is zmq");
  expect(() => config({ rf_dev_type: 'zmq' }, { zmq: ZMQ, nrBands: [3] })).toThrow('num_nr_carriers must equal');
});

it.each([
  [{ imsi: '0010100001' }, 'an imsi of 15 digits'],
  [{ ki: undefined }, 'needs a ki'],
  [{ auth_algo: 'comp128v1' }, 'auth_algo xor or milenage'],
  [{ auth_algo: 'milenage' }, 'needs an opc'],
  [{ num_carriers: 0 }, 'num_carriers is from 1 to 5'],
  [{ num_carriers: 2, rrc_release: 9 }, 'carrier aggregation needs rrc_release 10'],
  [{ rrc_release: 15 }, 'rrc_release 15 with an NR carrier, and only then'],
  [{ dl_freq: '2.6 GHz' }, 'dl_freq is a number'],
  [{ count: 10 }, 'count cannot be 10'],
  [{ use_custom_band255: true }, 'no custom bands'],
  [{ apn: { apn: 'a#b' } }, 'apn.apn cannot contain "#"'],
  [{ apn: { mcc: '901' } }, 'apn.mcc'],
])('refuses %j', (settings, fault) => expect(faultsOf(confOf(settings))).toEqual([expect.stringContaining(fault)]));
