// A small lab, read from its files to its plans.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { directoryWith, faultOf, labWith, planOf, verdictOn } from '../fixtures/lab.js';
import { resolveSettings } from '../plan/settings.js';
import { chooseCombinations } from './combinations.js';
import { findMainConf, mainConfLocations } from './main-conf.js';

const INVENTORY = `
ip_address: [{addr: 127.0.7.1}, {addr: 127.0.7.2}, {addr: 127.0.7.3}]
arfcn: [{arfcn: 130, band: GSM-850}, {arfcn: 600, band: GSM-1900}]
bts:
- {label: roof, type: nanobts, ipa_unit_id: 11, band: GSM-850}
- {label: cellar, type: osmo-bts-trx, ipa_unit_id: 12, band: GSM-1900}
- {label: attic, type: osmo-bts-trx, ipa_unit_id: 13, band: GSM-1900}
modem:
- {label: talker, path: /talker, features: [sms, ussd]}
- {label: texter, path: /texter, features: [sms]}
enb: [{label: soft, type: srsenb, rf_dev_type: zmq}, {label: blade, type: srsenb, rf_dev_type: bladerf}]`;
const lab = (files) => labWith({ 'resources.conf': INVENTORY, ...files });
const labels = (entries) => entries.map(({ label }) => label);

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

  it.each([
    ['state_dir', 'stateDir', '/var/tmp/osmo-gsm-tester/state'],
    ['trial_dir', 'trialDir', 'trial'],
    ['suites_dir', 'suitesDirs', 'suites'],
    ['scenarios_dir', 'scenariosDirs', 'scenarios'],
    ['default_suites_conf_path', 'defaultSuitesFile', 'default-suites.conf'],
    ['defaults_conf_path', 'defaultsFile', 'defaults.conf'],
  ])('takes %s from its own directory', (key, field, usual) => {
    const pathOf = (text) => {
      const { main } = lab({ 'main.conf': text });
      return String(main[field]).replace(`${main.dir}/`, '');
    };
    expect([pathOf(''), pathOf(`${key}: night/x`), pathOf(`${key}: /srv/x`)]).toEqual([usual, 'night/x', '/srv/x']);
  });

  it('follows a link to the inventory', () => {
    const shared = join(directoryWith({ rack: INVENTORY }), 'rack');
    symlinkSync(shared, `${shared}-today`);
    expect(labWith({ 'main.conf': `resource_conf_path: ${shared}-today` }).pool.entries.get('bts')).toHaveLength(3);
  });

  it("takes a package's suites and scenarios by its name", () => {
    const own = lab({
      'main.conf': 'suites_dir: [npm:@acme/tests]\nscenarios_dir: [npm:@acme/tests]',
      'node_modules/@acme/tests/package.json': '{"directories": {"suites": "built"}}',
      'node_modules/@acme/tests/built/soak/suite.conf': 'resources: {bts: [{}]}',
      'node_modules/@acme/tests/scenarios/high.conf': 'resources: {bts: [{label: attic}]}',
    });
    expect(labels(planOf(own, 'soak:high').allocation.bts)).toEqual(['attic']);
    expect(faultOf(() => lab({ 'main.conf': 'suites_dir: [npm:@acme/tests]' })).message).toBe(
      'main.conf:1:14: the package @acme/tests is not installed. Install it with: npm install @acme/tests',
    );
  });
});

describe('a suite', () => {
  it('comes from the first directory that has it, with the tests beside its suite.conf in order', () => {
    const names = [
      'ours/paging/suite.conf',
      'ours/paging/2_busy.ts',
      'ours/paging/1_idle.py',
      'ours/paging/lib/cells.ts',
    ];
    const others = [
      'theirs/paging/suite.conf',
      'theirs/paging/old.py',
      'theirs/roaming/suite.conf',
      'theirs/roaming/home.js',
    ];
    const files = Object.fromEntries([...names, ...others].map((name) => [name, '']));
    const own = lab({ ...files, 'main.conf': 'suites_dir: [ours, theirs]' });
    expect(planOf(own, 'paging').tests).toEqual(['1_idle.py', '2_busy.ts']);
    expect(planOf(own, 'roaming').tests).toEqual(['home.js']);
  });

  const own = lab({
    'suites/balance/suite.conf': `
      defaults: {timeout: 3m}
      resources:
        modem: [{features: [sms]}, {features: [ussd]}]
        ip_address: [{times: 3}]
      config: {bsc: {net: {mcc: 999}}}
      schema:
        currency: str
        top_up: {amounts: [uint]}`,
    'suites/balance/top_up.ts': '',
    'scenarios/pay@.conf': 'config: {suite: {balance: {currency: "${param1}", top_up: {amounts: [5, "${param2}"]}}}}',
  });

  it('gets the first entries that leave its other requests servable', () => {
    const { allocation, config } = planOf(own, 'balance');
    expect(labels(allocation.modem)).toEqual(['texter', 'talker']);
    expect(allocation.ip_address).toHaveLength(3);
    expect(config).toEqual({ bsc: { net: { mcc: '999' } } });
    expect(own.suites.get('balance').timeout).toBe(180);
  });

  it('has the parameters that its schema declares', () => {
    expect(planOf(own, 'balance:pay@CHF,20').config.suite.balance).toEqual({
      currency: 'CHF',
      top_up: { amounts: ['5', '20'] },
    });
    expect(faultOf(() => planOf(own, 'balance:pay@CHF,lots')).message).toContain('top_up.amounts[1] cannot be "lots"');
  });
});

describe('a scenario', () => {
  const own = lab({
    'suites/pair/suite.conf': 'resources: {bts: [{}, {}]}',
    'suites/lte/suite.conf': 'resources: {enb: [{}]}',
    'scenarios/source.conf': 'resources: {bts: [{band: GSM-1900}]}',
    'scenarios/target.conf': 'resources: {bts: [{}, {label: attic}]}',
    'scenarios/both.conf': 'resources: {bts: [{band: GSM-1900, times: 2}]}',
    'scenarios/quiet.conf': 'modifiers: {bts: [{}, {trx_list: [{}, {max_power_red: 20}]}]}',
    'scenarios/abroad.conf': 'config: {bsc: {net: {mcc: 310}}}\nresources: {arfcn: [{band: GSM-1900}]}',
    'scenarios/radio@.conf': 'resources: {enb: [{label: "${param2}"}]}\nmodifiers: {enb: [{num_prb: "${param1}"}]}',
    'default-suites.conf': '- lte:radio@75,blade\n- pair:quiet.conf+both',
  });

  it.each([
    ['pair', ['roof', 'cellar']],
    ['pair:source', ['cellar', 'roof']],
    ['pair:target', ['roof', 'attic']],
    ['pair:both', ['cellar', 'attic']],
    ['pair:target+source', ['cellar', 'attic']],
  ])('narrows the requests by position: %s', (combination, stations) => {
    expect(labels(planOf(own, combination).allocation.bts)).toEqual(stations);
  });

  it('adds modifiers, config and further requests', () => {
    expect(planOf(own, 'pair:quiet+abroad')).toMatchObject({
      config: { bsc: { net: { mcc: '310' } } },
      allocation: { arfcn: [{ arfcn: '600' }], bts: [{ label: 'roof' }, { trx_list: [{}, { max_power_red: '20' }] }] },
    });
    expect(planOf(own, 'lte:radio@75,blade').allocation.enb).toMatchObject([{ rf_dev_type: 'bladerf', num_prb: '75' }]);
  });

  it('is listed in default-suites.conf, which serves when the command line names nothing', () => {
    const names = (...flags) =>
      chooseCombinations(own.main, ...flags).map((combination) => planOf(own, combination) && combination.name);
    expect(names([], [])).toEqual(['lte:radio@75,blade', 'pair:quiet.conf+both']);
    expect(names(['pair'], [])).toEqual(['pair']);
    expect(names(['pair'], ['default-suites.conf'])).toHaveLength(3);
  });
});

it('defaults.conf fills the gaps of an entry, and may hold sections and keys that nothing reads', () => {
  const files = {
    'resources.conf': INVENTORY,
    'defaults.conf':
      'coffee: {strength: 9}\nbsc_bts: {colour: grey, band: GSM-900, stream_id: 7, trx_list: [{arfcn: 140}]}',
  };
  const own = lab(files);
  const { conf } = resolveSettings(own, own.registry.resourceClass('bts'), own.pool.entries.get('bts')[0].tree);
  expect(conf).toMatchObject({ band: 'GSM-850', stream_id: 7, trx_list: [{ arfcn: 140 }] });
  expect(verdictOn(files).warnings).toEqual([expect.stringContaining('unknown key "colour" for bsc_bts')]);
});
