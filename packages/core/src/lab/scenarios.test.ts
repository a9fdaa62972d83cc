import { expect, it } from '@jest/globals';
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
