import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';

const lab = createLab();
afterAll(() => lab.dispose());

it("judges a refusal by the real MSC's word on that IMSI, whatever the modem says", async () => {
  const run = await lab.demo([
    '--suites-dir',
    fileURLToPath(new URL('fixtures/suites', import.meta.url)),
    '-s',
    'refusals',
  ]);
  expect(run.test('hasty_modem')).toMatchObject({ status: 'passed', message: '' });
});
