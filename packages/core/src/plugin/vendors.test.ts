// Plugins whose makers do not know of each other.
import { describe, expect, it } from '@jest/globals';
import { driver, faultOf, labWith, planOf, verdictOn } from '../fixtures/lab.js';
import { bts, epc, types, z } from '../index.js';
import { checkSettings, planCombination } from '../plan/plan.js';
import { mappingAt } from '../tree/tree.js';
import { chooseFactory } from './factory-choice.js';

describe('a key with two types', () => {
  const vendors = {
    one: { drivers: [driver(bts, 'one', { gain: types.uint.optional() })] },
    two: { drivers: [driver(bts, 'two', { gain: z.object({ rx: types.uint }).optional() })] },
  };
  const inventory = (first, second) =>
    `bts:\n- {type: one, ipa_unit_id: 1, band: GSM-900, gain: ${first}}\n- {type: two, ipa_unit_id: 2, band: GSM-900, gain: ${second}}`;
  const lab = (suite) => labWith({ 'resources.conf': inventory(3, '{rx: 4}'), 'suites/s/suite.conf': suite }, vendors);

  it("is checked by each entry's own driver", () => {
    expect(verdictOn({ 'resources.conf': inventory(3, '{rx: 4}') }, vendors).faults).toEqual([]);
    expect(verdictOn({ 'resources.conf': inventory('{rx: 4}', 3) }, vendors).faults).toEqual([
      expect.stringMatching(/^resources.conf:2:\d+: bts\[0\].gain must be a single value/),
      expect.stringMatching(/^resources.conf:3:\d+: bts\[1\].gain must hold lines/),
    ]);
  });

  it('may have either type in a request that names no driver', () => {
    const { allocation } = planOf(lab('resources: {bts: [{gain: {rx: 4}}, {gain: 3}]}'), 's');
    expect(allocation.bts.map(({ type }) => type)).toEqual(['two', 'one']);
    expect(faultOf(() => planOf(lab('resources: {bts: [{gain: loud}]}'), 's')).message).toContain(
      'bts[0].gain has none of its types: uint for one; mapping for two',
    );
  });

  it('is refused by the driver that a modifier of the other type reaches', () => {
    const own = lab('resources: {bts: [{}]}\nmodifiers: {bts: [{gain: {rx: 1}}]}');
    expect(faultOf(() => checkSettings(own, planCombination(own, 's'))).message).toMatch(
      /suite.conf:2:.*gain: expected a whole number/,
    );
  });
});

describe('a factory that two offer', () => {
  const vendors = {
    '@a/core': { factories: { msDriver: () => 'a' } },
    '@b/core': { factories: { msDriver: () => 'b' } },
  };
  const chosen = (defaults) => {
    const lab = labWith({ 'defaults.conf': defaults }, vendors);
    return chooseFactory(lab.registry, 'msDriver', mappingAt(lab.defaults, 'factories'))();
  };

  it.each(['msDriver', 'ms_driver'])('is chosen under the name %s', (key) => {
    expect([chosen(`factories: {${key}: '@b/core'}`), chosen(`factories: {${key}: '@a/core'}`)]).toEqual(['b', 'a']);
  });

  it('asks for a choice when it is called, and check warns of that', () => {
    const message = expect.stringContaining('@a/core and @b/core each offer tenv.msDriver(). Choose one');
    expect(faultOf(() => chosen(''))).toEqual({ code: 'conflict', message });
    expect(verdictOn({}, vendors)).toEqual({ faults: [], warnings: [message] });
  });

  it.each([
    [
      "{msDriver: '@c/core'}",
      'defaults.conf:1:23: no installed plugin @c/core has tenv.msDriver(). It is offered by @a/core and @b/core',
    ],
    ["{msDrivr: '@a/core'}", 'defaults.conf:1:13: no installed plugin has tenv.msdrivr(). Did you mean "msDriver"?'],
  ])('cannot be %s', (choice, fault) => {
    expect(verdictOn({ 'defaults.conf': `factories: ${choice}` }, vendors).faults).toEqual([fault]);
  });
});

it('a modem feature is valid once a plugin adds it', () => {
  const files = { 'resources.conf': 'modem: [{path: /a, features: [sms, ntn]}]' };
  expect(verdictOn(files).faults).toEqual([
    expect.stringContaining('features[1] cannot be "ntn": expected one of 2g,'),
  ]);
  expect(verdictOn(files, { sky: { choices: { modem_feature: ['ntn'] } } }).faults).toEqual([]);
});

describe('an epc.type without a driver', () => {
  const vendors = { core: { drivers: [driver(epc, 'srsepc', { qci: types.uint.optional() })] } };
  const files = {
    'suites/s/suite.conf': '',
    'scenarios/qci.conf': 'config: {epc: {qci: 7}}',
    'scenarios/type@.conf': 'config: {epc: {type: "${param1}"}}',
  };

  it('is refused in a scenario', () => {
    expect(faultOf(() => planOf(labWith(files, vendors), 's:type@srsepx'))).toEqual({
      code: 'no-driver',
      message: 'scenarios/type@.conf:1:22: no driver for the epc type "srsepx" is installed. Did you mean "srsepc"?',
    });
  });

  it('in defaults.conf fails check, and the plans that use the section', () => {
    const own = { ...files, 'defaults.conf': 'epc: {type: gone}' };
    expect(verdictOn(own, vendors).faults).toEqual([
      expect.stringContaining('defaults.conf:1:13: no driver for the epc type "gone"'),
    ]);
    const lab = labWith(own, vendors);
    expect(faultOf(() => planOf(lab, 's:qci')).code).toBe('no-driver');
    expect(planOf(lab, 's:qci+type@srsepc').config).toEqual({ epc: { qci: '7', type: 'srsepc' } });
    expect(planOf(lab, 's').config).toEqual({});
  });
});
