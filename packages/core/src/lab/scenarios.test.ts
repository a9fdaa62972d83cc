import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { faultOf, labWith, planOf } from '../fixtures/lab.js';
import { splitParameters } from './parameters.js';

const lab = (files) =>
  labWith({ 'resources.conf': 'enb: [{type: srsenb}]', 'suites/s/suite.conf': 'resources: {enb: [{}]}', ...files });
const args = (value) => `modifiers:\n  enb:\n  - rf_dev_args: ${value}\n`;

it.each([
  ['a,b', ['a', 'b']],
  ['a\\,b,c\\,d', ['a,b', 'c,d']],
  ['a\\\\,b', ['a\\', 'b']],
  ['a\\b,', ['a\\b', '']],
])('splits %s', (list, parameters) => {
  expect(splitParameters(list)).toEqual(parameters);
});

it('replaces parameters in keys and values, once, and takes a path as one', () => {
  const own = lab({ 'scenarios/p@.conf': '# uses ${x}\nmodifiers:\n  enb:\n  - rf_${param1}: ${param2}' });
  expect(planOf(own, 's:p@dev_args,../$&${param1}').modifiers).toEqual({ enb: [{ rf_dev_args: '../$&${param1}' }] });
});

it('looks for the exact file in every directory before the template', () => {
  const own = lab({
    'main.conf': 'scenarios_dir: [a, b]',
    'a/p@.conf': args('general'),
    'b/p@1.conf': args('exact-${param1}'),
  });
  expect(planOf(own, 's:p@1').modifiers.enb[0].rf_dev_args).toBe('exact-1');
  expect(planOf(own, 's:p@2').modifiers.enb[0].rf_dev_args).toBe('general');
});

it.each([
  ['${param2}', 's:p@a', /^scenarios\/p@.conf:3:18: parameter 2 is missing/],
  ['${param1}', 's:p@', /parameter 1 is missing/],
  ['${param1}', 's:p@a\n    num_prb: 6', /parameter 1 contains a line break/],
  ['${int(param1) * 2}', 's:p@1', /:3:18: "\$\{int\(param1\) \* 2\}" is Mako syntax/],
  ['a\n% if param1:', 's:p@1', /:4:1: "%" is Mako syntax/],
  ['<% import os %>', 's:p@1', /Mako syntax/],
  ['a', 's:../scenarios/p@1', /must stay inside scenarios_dir/],
  ['a', 's:/etc/passwd', /must stay inside scenarios_dir/],
  ['a', '../suites/s', /must stay inside suites_dir/],
  ['a', 's:p@1++p@1', /does not have the form/],
])('refuses %j in %j', (value, combination, message) => {
  const fault = faultOf(() => planOf(lab({ 'scenarios/p@.conf': args(value) }), combination));
  expect(fault).toEqual({ code: 'invalid', message: expect.stringMatching(message) });
});

it('suggests a name for one that is not found', () => {
  expect(faultOf(() => planOf(lab({ 'scenarios/sysmo.conf': '' }), 's:sismo'))).toEqual({
    code: 'not-found',
    message: 'there is no scenario "sismo" in scenarios. Did you mean "sysmo"?',
  });
});

describe('a parameter', () => {
  const own = lab({
    'suites/t/suite.conf': 'schema: {text: str, texts: [str], count: uint, flag: bool_str, counts: [uint]}',
    'scenarios/plain@.conf': 'config:\n  suite:\n    t:\n      ${param1}: ${param2}',
    'scenarios/flow@.conf': 'config: {suite: {t: {text: ${param1}}}}',
    'scenarios/single@.conf': "config: {suite: {t: {text: '${param1}'}}}",
    'scenarios/double@.conf': 'config: {suite: {t: {text: "${param1}"}}}',
    'scenarios/listed@.conf': 'config: {suite: {t: {${param1}: [${param2}]}}}',
  });
  const escaped = (text) => text.replace(/[\\,+]/g, '\\$&');
  const parameters = (scenario, ...texts) =>
    planOf(own, `t:${scenario}${texts.map(escaped).join()}.conf`).config.suite.t;

  it('reaches a text key as typed, however the scenario quotes it', () => {
    const awkward = [
      'Room #5',
      '#100#',
      '*#100#',
      'no',
      '1.10',
      'x, other: y',
      '+4930',
      "it's",
      'a\\n"',
      '~',
      ' a ',
      '&a b',
      'a.conf',
    ];
    const anyText = fc.string({ unit: 'grapheme-ascii', minLength: 1 }).filter((text) => !/\p{Cc}/u.test(text));
    const arrives = (text) => {
      expect(parameters('plain@', 'text', text)).toEqual({ text });
      for (const scenario of ['flow@', 'single@', 'double@']) expect(parameters(scenario, text)).toEqual({ text });
      expect(parameters('listed@', 'texts', text)).toEqual({ texts: [text] });
    };
    fc.assert(fc.property(anyText, arrives), { seed: 1, numRuns: 100, examples: awkward.map((text) => [text]) });
  });

  it.each([
    ['plain@', 'count', '0x10', '16'],
    ['plain@', 'flag', 'no', 'False'],
    ['plain@', 'counts', '[1, 0x2]', ['1', '2']],
    ['plain@', 'texts', '[a, b]', ['a', 'b']],
    ['plain@', 'texts', 'no', ['no']],
    ['plain@', 'texts', '#100#', ['#100#']],
    ['plain@', 'texts', 'a: b', ['a: b']],
    ['listed@', 'counts', '1, 2', ['1', '2']],
  ])('is read as YAML for keys of other types: %s%s,%s', (scenario, key, text, value) => {
    expect(parameters(scenario, key, text)).toEqual({ [key]: value });
  });

  it('that is no value of its type is refused at its place', () => {
    expect(faultOf(() => parameters('plain@', 'count', '*#1')).message).toMatch(
      /^scenarios\/plain@.conf:4:18: .*count cannot be "\*#1"/,
    );
  });
});
