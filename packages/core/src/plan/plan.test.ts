import { describe, expect, it } from '@jest/globals';
import { bscSection, faultOf, labWith, planOf } from '../fixtures/lab.js';
import { describeAside } from '../lab/pool.js';
import { allocatedEntries, planCombination } from './plan.js';
import { resolveSection, resolveSettings } from './settings.js';

const INVENTORY = `
bts:
- {label: sysmo, type: osmo-bts-sysmo, band: GSM-1800, ipa_unit_id: 1}
- {label: b200, type: osmo-bts-trx, band: GSM-1800, ipa_unit_id: 2}
- {label: nano, type: nanobts, band: GSM-900, ipa_unit_id: 3}
modem:
- {label: sierra, path: /s, features: [sms, voice]}
- {label: ec20, path: /e, features: [sms, voice, gprs]}
- {label: gobi, path: /g, features: [sms]}
`;

const lab = (suite, files = {}) => labWith({ 'resources.conf': INVENTORY, 'suites/s/suite.conf': suite, ...files });
const labels = (plan, className) => plan.allocation[className].map(({ label }) => label);
const refusal = (suite, scenario) =>
  faultOf(() => planOf(lab(suite, { 'scenarios/x.conf': scenario ?? '' }), scenario ? 's:x' : 's'));

it('gives each request the earliest entry that leaves the others servable', () => {
  const plan = planOf(lab('resources: {modem: [{}, {features: voice, times: 2}]}'), 's');
  expect(labels(plan, 'modem')).toEqual(['gobi', 'sierra', 'ec20']);
});

it('knows a modem without a type as ofono, and a driver by its alias', () => {
  const scenarios = { 'scenarios/x.conf': 'resources: {bts: [{type: nanobts}]}' };
  const plan = planOf(lab('resources: {modem: [{type: ofono}], bts: [{type: ipa-nanobts}]}', scenarios), 's:x');
  expect([labels(plan, 'modem'), labels(plan, 'bts')]).toEqual([['sierra'], ['nano']]);
  expect(plan.allocation.modem[0].type).toBeUndefined();
});

it("takes another driver's modifier, and keeps one combination's config from the next", () => {
  const both = lab('resources: {bts: [{}]}', {
    'scenarios/x.conf': 'modifiers: {bts: [{osmo_trx: {type: lms}}]}\nconfig: {bsc: {net: {mcc: 262}}}',
  });
  expect(planOf(both, 's:x').allocation.bts[0]).toMatchObject({ label: 'sysmo', osmo_trx: { type: 'lms' } });
  expect(planOf(both, 's').config).toEqual({});
});

describe('a refusal', () => {
  it('shows both sides of a conflict', () => {
    expect(refusal('resources:\n  bts:\n  - type: osmo-bts-sysmo', 'resources: {bts: [{type: nanobts}]}')).toEqual({
      code: 'conflict',
      message: [
        's:x: bts[0].type cannot be both',
        '  "osmo-bts-sysmo"  suites/s/suite.conf:3',
        '  "nanobts"         scenarios/x.conf:1',
      ].join('\n'),
    });
  });

  it('counts what is needed and what there is', () => {
    expect(refusal('resources: {modem: [{times: 4, features: [voice]}]}')).toEqual({
      code: 'unsatisfiable',
      message:
        's needs 4 modems with features [voice], and the lab has 2: sierra, ec20\n' +
        '  gobi lacks voice in features (suites/s/suite.conf:1)',
    });
  });

  it('names the attribute that rules out the nearest entries', () => {
    expect(
      refusal('resources: {bts: [{type: nanobts}]}', 'resources: {bts: [{band: GSM-1900}]}').message.split('\n'),
    ).toEqual([
      's:x needs 1 bts with type nanobts and band GSM-1900, and the lab has none',
      '  nano has band GSM-900, not GSM-1900 (scenarios/x.conf:1)',
      expect.stringMatching(/^ {2}sysmo has type osmo-bts-sysmo, not nanobts .*, and has band/),
      expect.stringMatching(/^ {2}b200 /),
    ]);
  });

  it('says which requests compete', () => {
    expect(refusal('resources:\n  modem:\n  - {}\n  - label: ec20\n  - features: gprs').message.split('\n')).toEqual([
      's has 2 requests for modem that compete for the same entries, and the lab has 1: ec20',
      '  modem[1] with label ec20 (suites/s/suite.conf:4)',
      '  modem[2] with features [gprs] (suites/s/suite.conf:5)',
    ]);
  });

  it.each([
    [
      'modifiers: {bts: [{}, {num_trx: 2}]}',
      'invalid',
      /^scenarios\/x.conf:1:23: modifiers.bts\[1\] has nothing to modify/,
    ],
    [
      'modifiers: {bts: [{num_trxs: 2}]}',
      'invalid',
      /^scenarios\/x.conf:1:20: unknown key "num_trxs" for bts. Did you mean "num_trx"\?$/,
    ],
    [
      'resources: {bts: [{band: GSM-180}]}',
      'invalid',
      /:1:26: bts\[0\].band cannot be "GSM-180": expected one of .* Did you mean/,
    ],
    ['resources: {bts: [{times: 0}]}', 'invalid', /times cannot be "0": expected a whole number, 1 or more/],
    ['resources: {bts: [{times: 99999999999}]}', 'invalid', /:1:27: this makes more bts items than the limit of 10000/],
    ['resources: {bts: {type: nanobts}}', 'invalid', /:1:18: bts must be a list/],
    ['modifiers: {bts: [{label: "a\\nshutdown"}]}', 'invalid', /a value cannot contain line breaks/],
    ['resource: {}', 'invalid', /unknown key "resource". Did you mean "resources"\?/],
    ['resources: {modems: [{}]}', 'no-driver', /resource class "modems". Did you mean "modem"\?/],
    ['resources: {bts: [{type: nanobt}]}', 'no-driver', /Did you mean "nanobts"\?/],
    ['resources: {modem: [{type: srsue, rx_gain: 1}]}', 'no-driver', /^[^\n]*npm install @cellrig\/srsue$/],
    ['config: {iperf3cli: {time: 5}}', 'no-driver', /npm install @cellrig\/iperf3$/],
  ])('of %s is %s', (scenario, code, message) => {
    expect(refusal('resources: {bts: [{}]}', scenario)).toEqual({ code, message: expect.stringMatching(message) });
  });

  it('never shows a key', () => {
    const [one, other] = ['1', '2'].map((digit) => `resources: {modem: [{ki: '${digit.repeat(32)}'}]}`);
    const messages = [refusal(one), refusal(one, other), refusal(one.replace('11', '1'))].map(({ message }) => message);
    expect(messages.join()).not.toMatch(/1111|2222/);
  });
});

it('sets aside what no plugin drives, and names the package when it is needed', () => {
  const partial = lab('resources: {modem: [{}]}', {
    'resources.conf': 'modem:\n- {type: srsue, rx_gain: 1}\nosmocon_phone:\n- serial_device: /dev/x',
  });
  expect(describeAside(partial.pool.aside, partial.registry)).toMatch(
    /2 entries[^]*:2: modem of type srsue[^]*:4: osmocon_phone/,
  );
  expect(faultOf(() => planOf(partial, 's'))).toEqual({
    code: 'no-driver',
    message: expect.stringContaining('@cellrig/srsue'),
  });
});

describe('settings', () => {
  const settings = (files, suite) => {
    const own = lab(suite, files);
    const plan = planCombination(own, 's');
    const [[className, [entry]]] = allocatedEntries(own, plan);
    return resolveSettings(own, own.registry.resourceClass(className), entry, plan.config).conf;
  };

  it('rise from the plugin through defaults.conf and the entry to the modifiers', () => {
    const defaults = 'bsc_bts: {max_trx: 4, num_trx: 2, band: GSM-900}\nosmo_bts_sysmo: {num_trx: 3}\nnobody: {a: 1}';
    const conf = settings(
      { 'defaults.conf': defaults },
      'resources: {bts: [{}]}\nmodifiers: {bts: [{ipa_unit_id: 0}]}',
    );
    expect(conf).toMatchObject({ stream_id: 1, max_trx: 4, num_trx: 3, band: 'GSM-1800', ipa_unit_id: 0 });
  });

  it('put config between defaults.conf and the entry', () => {
    const files = { 'defaults.conf': 'enb: {num_prb: 6}', 'resources.conf': 'enb: [{type: srsenb, rf_dev_type: zmq}]' };
    const conf = settings(files, 'resources: {enb: [{}]}\nconfig: {enb: {num_prb: 25, rf_dev_type: uhd}}');
    expect(conf).toEqual({ type: 'srsenb', num_prb: 25, rf_dev_type: 'zmq' });
  });

  it("take a nested section's defaults, and only the driver's own keys", () => {
    const files = { 'defaults.conf': 'osmo_trx: {type: uhd, launch_trx: yes}' };
    expect(settings(files, 'resources: {bts: [{label: b200}]}').osmo_trx).toEqual({ type: 'uhd', launch_trx: true });
    expect(
      settings(files, 'resources: {bts: [{}]}\nmodifiers: {bts: [{osmo_trx: {type: lms}}]}').osmo_trx,
    ).toBeUndefined();
  });

  it("of a section rise from the plugin's to the config's", () => {
    const own = lab('config: {bsc: {net: {codec_list: hr1}}}', {
      'defaults.conf': 'bsc: {net: {codec_list: [fr1, fr2]}}',
    });
    expect(resolveSection(own, bscSection, planCombination(own, 's').config)).toEqual({
      net: { mcc: '1', codec_list: ['hr1', 'fr2'] },
    });
  });
});
