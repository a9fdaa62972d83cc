import { expect, it } from '@jest/globals';
import { Log } from '../log/log.js';
import { Verdict } from './verdict.js';

it('shows no verdict on the console before the reports have it', () => {
  const events = [];
  const hear =
    (who) =>
    ({ text }) =>
      events.push(`${who}: ${text.split(' ')[0]}`);
  const report = { add: ({ status }) => events.push(`report: ${status}`) };
  const plan = { combination: 's', suite: { dir: '/suites/s' } };
  const verdict = new Verdict({ plan, log: new Log([hear('console')]), report }, {}, 'a.ts');
  const details = { fragments: [], kpis: {}, stdout: '', equipment: [], processes: [], waits: [] };
  verdict.give({ failures: [], crashes: [], seconds: 1 }, hear('own log'), () => details);
  verdict.addLate(new Error('late'));
  expect(events).toEqual(['own log: PASS', 'report: passed', 'console: PASS', 'report: failed', 'console: FAIL']);
});
