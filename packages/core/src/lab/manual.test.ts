// The cases that the configuration chapter of osmo-gsm-tester's manual describes, one test for each of its examples.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { directoryWith, faultOf, labWith, planOf, verdictOn } from '../fixtures/lab.js';
import { resolveSettings } from '../plan/settings.js';
import { chooseCombinations } from './combinations.js';
import { findMainConf, mainConfLocations } from './main-conf.js';

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const INVENTORY = JSON.stringify({
  ip_address: list(9, (n) => ({ addr: `127.0.42.${n + 2}` })),
  arfcn: [
    { arfcn: 50, band: 'GSM-900' },
    { arfcn: 512, band: 'GSM-1800' },
  ],
  bts: ['osmo-bts-trx', 'osmo-bts-sysmo', 'osmo-bts-sysmo'].map((type, n) => ({
    type,
    ipa_unit_id: n,
    band: 'GSM-1800',
  })),
  modem: list(4, (n) => ({ path: `/modem_${n}`, features: n < 2 ? ['gprs'] : ['gprs', 'voice'] })),
  enb: ['zmq', 'uhd'].map((rf_dev_type) => ({ type: 'srsenb', rf_dev_type })),
});
const lab = (files) => labWith({ 'resources.conf': INVENTORY, ...files });

describe('main.conf', () => {
  it('is looked for in four places, in order, unless -c names it', () => {
    expect(mainConfLocations('/cwd', '/home/u')).toEqual([
      '/cwd/main.conf',
      '/home/u/.config/osmo-gsm-tester/main.conf',
      '/usr/local/etc/osmo-gsm-tester/main.conf',
      '/etc/osmo-gsm-tester/main.conf',
    ]);
    const dir = directoryWith({ b: '', c: '', given: '' });
    const places = ['a', 'b', 'c'].map((name) => join(dir, name));
    expect(findMainConf(undefined, places)).toBe(join(dir, 'b'));
    expect(findMainConf(join(dir, 'given'), places)).toBe(join(dir, 'given'));
    expect(faultOf(() => findMainConf(join(dir, 'a'), places)).code).toBe('not-found');
  });

  it('has paths relative to itself, with defaults beside it', () => {
    const { main } = lab({
      'main.conf': `
        state_dir: '/var/tmp/elsewhere'
        suites_dir: [ '/usr/local/src/suites' ]
        scenarios_dir: [ './s' ]
        trial_dir: './t'
        default_suites_conf_path: './d.conf'
        defaults_conf_path: './e.conf'
        resource_conf_path: './resources.conf'`,
    });
    const beside = (name) => join(main.dir, name);
    expect(main).toMatchObject({
      stateDir: '/var/tmp/elsewhere',
      suitesDirs: ['/usr/local/src/suites'],
      scenariosDirs: [beside('s')],
      trialDir: beside('t'),
      defaultSuitesFile: beside('d.conf'),
      defaultsFile: beside('e.conf'),
    });
    const plain = lab({}).main;
    expect(plain).toMatchObject({
      stateDir: '/var/tmp/osmo-gsm-tester/state',
      suitesDirs: [join(plain.dir, 'suites')],
    });
  });

  it('finds resources.conf through a symbolic link', () => {
    const prod = join(directoryWith({ 'resources.conf.prod': INVENTORY }), 'resources.conf.prod');
    symlinkSync(prod, `${prod}.link`);
    expect(lab({ 'main.conf': `resource_conf_path: ${prod}.link` }).pool.entries.get('modem')).toHaveLength(4);
  });
});

describe('suites_dir', () => {
  it('has tests beside suite.conf and shared code in lib/, and its first directory wins', () => {
    const own = lab({
      'main.conf': 'suites_dir: [first, second]',
      'first/suiteA/suite.conf': '',
      'first/suiteA/testA.py': '',
      'second/suiteA/suite.conf': '',
      'second/suiteA/hidden.py': '',
      'second/suiteB/suite.conf': '',
      'second/suiteB/testC.py': '',
      'second/suiteB/testB.py': '',
      'second/suiteB/lib/testlib.py': '',
    });
    expect(['suiteA', 'suiteB'].map((name) => planOf(own, name).tests)).toEqual([
      ['testA.py'],
      ['testB.py', 'testC.py'],
    ]);
  });

  const SUITE = `
    resources:
      ip_address:
      - times: 9
      bts:
      - times: 1
      modem:
      - {times: 2, features: [gprs, voice]}
      - {times: 2, features: [gprs]}
    config:
      bsc: {net: {codec_list: [fr1]}}
    schema:
      some_suite_parameter: 'uint'
      a_suite_test_foo:
        one_test_parameter_for_test_foo: 'str'
        another_test_parameter_for_test_foo: ['bool_str']
    defaults:
      timeout: 50s`;
  const mysuite = lab({
    'suites/mysuite/suite.conf': SUITE,
    'suites/mysuite/a_suite_test_foo.py': '',
    'scenarios/myparamscenario@.conf': `
      config:
        suite:
          mysuite:
            some_suite_parameter: \${param1}
            a_suite_test_foo:
              one_test_parameter_for_test_foo: \${param2}
              another_test_parameter_for_test_foo: ['true', 'false', 'false', 'true']`,
  });

  it('reads a suite.conf with every section', () => {
    const { allocation, config } = planOf(mysuite, 'mysuite');
    expect(allocation.ip_address).toHaveLength(9);
    expect(allocation.modem.map(({ path }) => path)).toEqual(['/modem_2', '/modem_3', '/modem_0', '/modem_1']);
    expect(config).toEqual({ bsc: { net: { codec_list: ['fr1'] } } });
    expect(mysuite.suites.get('mysuite').timeout).toBe(50);
  });

  it("lets a scenario set the suite's and a test's parameters", () => {
    expect(planOf(mysuite, 'mysuite:myparamscenario@4,hello.conf').config.suite.mysuite).toEqual({
      some_suite_parameter: '4',
      a_suite_test_foo: {
        one_test_parameter_for_test_foo: 'hello',
        another_test_parameter_for_test_foo: ['true', 'false', 'false', 'true'],
      },
    });
    expect(faultOf(() => planOf(mysuite, 'mysuite:myparamscenario@four,hello')).code).toBe('invalid');
  });
});

describe('scenarios', () => {
  const own = lab({
    'suites/two/suite.conf': 'resources: {bts: [{times: 2}]}',
    'suites/my_suite/suite.conf': 'resources: {bts: [{}]}',
    'suites/4g/suite.conf': 'resources: {enb: [{}]}',
    'scenarios/sysmo.conf': 'resources: {bts: [{type: osmo-bts-sysmo}]}',
    'scenarios/second.conf': 'resources: {bts: [{}, {type: osmo-bts-sysmo}]}',
    'scenarios/listed.conf': 'resources: {bts: [{type: osmo-bts-sysmo}, {type: osmo-bts-sysmo}]}',
    'scenarios/counted.conf': 'resources: {bts: [{times: 2, type: osmo-bts-sysmo}]}',
    'scenarios/tch_f.conf': 'modifiers: {bts: [{trx_list: [{timeslot_list: [{}, {phys_chan_config: TCH/F}]}]}]}',
    'scenarios/amr.conf': 'config: {bsc: {net: {codec_list: [fr3]}}}',
    'scenarios/channel.conf': 'resources: {arfcn: [{band: GSM-1800}]}',
    'scenarios/my-parametrized-scenario@.conf':
      'resources:\n  enb:\n  - type: srsenb\n    rf_dev_type: ${param1}\nmodifiers:\n  enb:\n  - num_prb: ${param2}',
    'default-suites.conf': '- my_suite:sysmo\n- my_suite:sysmo.conf+tch_f\n- 4g:my-parametrized-scenario@uhd,6',
  });
  const units = (combination) => planOf(own, combination).allocation.bts.map(({ ipa_unit_id }) => ipa_unit_id);

  it('restrict the first resource, or the second after an empty item', () => {
    expect([units('two:sysmo'), units('two:second')]).toEqual([
      ['1', '0'],
      ['0', '1'],
    ]);
  });

  it('mean the same by times as by repeating', () => {
    expect(planOf(own, 'two:counted')).toEqual(planOf(own, 'two:listed'));
    expect(units('two:counted')).toEqual(['1', '2']);
  });

  it('combine with +', () => {
    expect(planOf(own, 'my_suite:sysmo+tch_f+amr+channel')).toMatchObject({
      config: { bsc: { net: { codec_list: ['fr3'] } } },
      allocation: {
        arfcn: [{ arfcn: '512' }],
        bts: [{ type: 'osmo-bts-sysmo', trx_list: [{ timeslot_list: [{}, { phys_chan_config: 'TCH/F' }] }] }],
      },
    });
  });

  it('take parameters', () => {
    expect(planOf(own, '4g:my-parametrized-scenario@uhd,6').allocation.enb).toEqual([
      { type: 'srsenb', rf_dev_type: 'uhd', num_prb: '6' },
    ]);
  });

  it('come from default-suites.conf, in order, when the command line names none', () => {
    const names = (...flags) =>
      chooseCombinations(own.main, ...flags).map((combination) => planOf(own, combination) && combination.name);
    expect(names([], [])).toEqual(['my_suite:sysmo', 'my_suite:sysmo.conf+tch_f', '4g:my-parametrized-scenario@uhd,6']);
    expect(names(['two'], [])).toEqual(['two']);
    expect(names(['two'], ['default-suites.conf'])).toHaveLength(4);
  });
});

it('defaults.conf fills the gaps of an entry, and may hold sections and keys that nothing reads', () => {
  const net = { mcc: 901, mnc: 70, auth_policy: 'closed', encryption: 'a5_0', authentication: 'optional' };
  const slots = ['CCCH+SDCCH4', 'SDCCH8', ...list(6, () => 'TCH/F_TCH/H_PDCH')].map((phys_chan_config) => ({
    phys_chan_config,
  }));
  const trx_list = [{ nominal_power: 23, max_power_red: 0, arfcn: 868, timeslot_list: slots }];
  const bsc_bts = {
    location_area_code: 23,
    base_station_id_code: 62,
    stream_id: 255,
    osmobsc_bts_type: 'sysmobts',
    trx_list,
  };
  const files = {
    'resources.conf': INVENTORY,
    'defaults.conf': JSON.stringify({ nitb: { net }, bsc: { net }, msc: { net }, bsc_bts }),
  };
  const own = lab(files);
  const { conf } = resolveSettings(own, own.registry.resourceClass('bts'), own.pool.entries.get('bts')[0].tree);
  expect(conf).toMatchObject({ base_station_id_code: 62, osmobsc_bts_type: 'sysmobts', trx_list });
  expect(verdictOn(files).faults).toEqual([]);
});
