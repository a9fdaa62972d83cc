import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { FAILING, suite } from './fixtures/suites.js';

const lab = createLab({
  ...FAILING,
  ...suite('no_sms', `await network.attach([alice]); await tenv.wait('an SMS', () => false, { timeout: 20 });`),
});

const CAUSES = [
  ['wrong_ki', 'rejected', /cannot register: .* cause #3, illegal MS, after authentication/],
  ['bringup:wrong-unit-id', 'rejected', /unit id 4711/],
  ['dead_msc', 'process-died', /osmo-msc.*SIGKILL/],
  ['no_sms', 'timeout', /timed out after 20 s waiting for: an SMS/],
];

let run;
beforeAll(async () => {
  run = await lab.demo(['--speed', '10', ...CAUSES.flatMap(([combination]) => ['-s', combination])]);
}, 300_000);
afterAll(() => lab.dispose());

it.each(CAUSES)(
  'fails %s at speed 10 with its cause, unless it says that the machine was behind',
  (name, type, cause) => {
    const result = run.tests.find(({ combination }) => combination === name);
    expect(result.status).toBe('failed');
    if (result.message.startsWith('the machine cannot keep up with speed 10')) return;
    expect(result).toMatchObject({ type, message: expect.stringMatching(cause) });
  },
);
