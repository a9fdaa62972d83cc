import { createLab } from '@cellrig/testkit';
import { expect, it } from '@jest/globals';
import { allAskFor, mayNeedCrowd } from './stock-suites.js';

it('tells whether all suites ask for a class, whatever their comments say', async () => {
  const lab = createLab({
    'suites/lte/suite.conf': 'resources:\n  enb: [{}] # one cell',
    'suites/gsm/suite.conf': '# enb: none\nresources:\n  bts: [{}] # not enb: this',
  });
  const ask = (...combinations) => allAskFor('enb', combinations, [lab.path('suites')]);
  const answers = [ask('lte:fast'), ask('gsm'), ask('lte', 'gsm'), ask('missing'), ask()];
  await lab.dispose();
  expect(answers).toEqual([true, false, false, false, false]);
});

it.each([
  [['sms', 'voice'], false],
  [['sms', 'netreg_mass'], true],
  [['sms:many'], true],
  [['own'], true],
  [[], true],
])('knows whether %j may need a crowd of phones: %s', (combinations, expected) => {
  expect(mayNeedCrowd(combinations, [])).toBe(expected);
});
