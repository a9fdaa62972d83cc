import { afterAll, expect, it } from '@jest/globals';
import { labWithSuites, tracebackOf } from './fixtures/lab.js';

const lab = labWithSuites();
afterAll(() => lab.dispose());

it('drives a real GSM network from Python, until a dying daemon interrupts its wait', async () => {
  const run = await lab.demo(['-s', 'gsm']);
  for (const step of ['start', 'consoles', 'attributes', 'counters', 'sms', 'refusal'])
    expect(run.test(`network.py/${step}`)).toMatchObject({ status: 'passed', message: '' });
  for (const name of ['network.py', 'network.py/death'])
    expect(run.test(name)).toMatchObject({ type: 'process-died', message: expect.stringContaining('osmo-stp') });
  expect(tracebackOf(run, 'network')).toContain('wait(lambda: False)');
});
