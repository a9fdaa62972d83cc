import { expect, it } from '@jest/globals';
import { labWith, verdictOn } from '../fixtures/lab.js';
import { formatTree } from '../tree/tree.js';

it('reports the faults of all files at once', () => {
  const { faults } = verdictOn({
    'main.conf': 'suite_dir: [x]',
    'resources.conf': 'ip_address:\n- addr: 10.0.0.256\n- adr: 10.0.0.1',
    'defaults.conf': 'bsc_bts: {num_trx: many}',
    'suites/s/suite.conf': 'schema: {n: unit}\ndefaults: {timeout: soon}',
    'scenarios/p@.conf': 'modifiers: {enb: [{num_prbs: "${param1}", num_prb: "${param2}"}]}',
    'default-suites.conf': '- nosuch',
  });
  expect(faults).toEqual([
    'main.conf:1:1: unknown key "suite_dir". Did you mean "suites_dir"?',
    'resources.conf:2:9: ip_address[0].addr cannot be "10.0.0.256": expected an IPv4 address.',
    'resources.conf:3:3: unknown key "adr" for ip_address. Did you mean "addr"?',
    'defaults.conf:1:20: bsc_bts.num_trx cannot be "many": expected a whole number, 0 or more.',
    'suites/s/suite.conf:1:13: unknown type "unit". Did you mean "uint"?',
    expect.stringMatching(/^suites\/s\/suite.conf:2:21: defaults.timeout cannot be "soon"/),
    'scenarios/p@.conf:1:20: unknown key "num_prbs" for enb. Did you mean "num_prb"?',
    'default-suites.conf:1:3: there is no suite "nosuch" in suites.',
  ]);
});

it('asks for what drivers need, of each entry and of each default combination', () => {
  const { faults } = verdictOn({
    'resources.conf': 'bts:\n- {label: b, type: osmo-bts-trx, band: GSM-900, ipa_unit_id: 1}\nmodem:\n- label: m',
    'suites/s/suite.conf': 'resources: {bts: [{}]}',
    'scenarios/three.conf': 'modifiers: {bts: [{num_trx: 3}]}',
    'default-suites.conf': '- s:three',
  });
  expect(faults).toEqual([
    'resources.conf:4:3: modem "m" needs the key path',
    'resources.conf:2:3: bts "b": it has only 2 TRX',
  ]);
});

it('only warns of what a working lab may carry along', () => {
  expect(
    verdictOn({
      'main.conf': 'scenarios_dir: [scenarios, gone]',
      'defaults.conf': 'bsc_bts: {location_area_code: 23}',
      'scenarios/other.conf': 'resources: {enb: [{type: vendorenb}]}',
    }),
  ).toEqual({
    faults: [],
    warnings: [
      'main.conf:1:16: gone does not exist',
      expect.stringContaining('unknown key "location_area_code"'),
      expect.stringContaining('no driver for the enb type "vendorenb"'),
    ],
  });
});

const station = (keys, type = 'osmo-bts-trx') => ({
  'resources.conf': `bts:\n- {label: b, type: ${type}, band: GSM-900, ipa_unit_id: 1,\n   ${keys}}`,
});
const outlet = (keys) => `trx_list: [{power_supply: {device: d, ${keys}}}]`;

it.each([
  ['base_station_id_code: 64', '3:26: bts[0].base_station_id_code cannot be "64": expected at most 63.'],
  ['trx_list: [{max_power_red: 26}]', 'max_power_red cannot be "26": expected at most 24.'],
  ['trx_list: [{max_power_red: 3}]', 'max_power_red cannot be "3": expected an even number'],
  ['num_trx: 0', '3:13: bts[0].num_trx cannot be "0": expected at least 1.'],
  ['num_trx: 2, max_trx: 1', '2:3: bts "b": num_trx is 2, and max_trx only 1'],
  ['trx_list: [{arfcn: 868}]', 'trx_list[0].arfcn is 868, and GSM-900 has the channels 0 to 124 and 955 to 1023'],
  [`trx_list: [{timeslot_list: [${'{},'.repeat(9)}]}]`, 'a TRX has only 8 timeslots'],
  [outlet('port: 1, type: stripe'), '3:57: no driver for the power_supply type "stripe" is installed. Did you mean'],
  [outlet('port: 1, type: strip'), '3:30: power_supply needs the key community'],
  [outlet('port: 9, type: strip, community: c'), '3:48: power_supply: port: expected 1 to 8'],
  [outlet('port: 1, type: strip, comunity: c'), '3:64: unknown key "comunity" for bts.trx_list.power_supply. Did'],
])('refuses a station with %s', (keys, fault) => {
  expect(verdictOn(station(keys)).faults).toEqual([expect.stringContaining(fault)]);
});

it("masks the secrets of a station's power strip", () => {
  const [{ tree }] = labWith(station(outlet('port: 1, type: strip, community: hidden'))).pool.entries.get('bts');
  expect(formatTree(tree)).toContain('community: ***');
});

it("warns of a key that the entry's driver does not read", () => {
  expect(verdictOn(station('osmo_trx: {type: uhd}', 'nanobts'))).toEqual({
    faults: [],
    warnings: ['resources.conf:3:4: this key has no effect on a bts of type nanobts'],
  });
});

it('names a state_dir that is a file, a suite without suite.conf and one without tests', () => {
  expect(
    verdictOn({
      'main.conf': 'state_dir: main.conf',
      'suites/bare/a.ts': '',
      'suites/hollow/suite.conf': '',
      'default-suites.conf': '- bare',
    }),
  ).toEqual({
    faults: [
      'main.conf:1:12: the state_dir main.conf is not a directory',
      'suites/bare: this directory is no suite, since it has no suite.conf',
    ],
    warnings: ['suites/hollow: this suite has no tests'],
  });
});
