import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';

const lab = createLab();
const suites = fileURLToPath(new URL('fixtures/suites', import.meta.url));
const trial = process.env.CELLRIG_OSMOCOM_TRIAL ? [process.env.CELLRIG_OSMOCOM_TRIAL] : [];
afterAll(() => lab.dispose());

it('keeps two real stations on one channel apart, and starts one again', async () => {
  const run = await lab.demo([...trial, '--suites-dir', suites, '-s', 'cells']);
  expect(run.test('apart')).toMatchObject({ status: 'passed', message: '' });
  expect(await lab.leftovers()).toEqual([]);
}, 300_000);

it('has cellrig doctor find an address that is not local', async () => {
  const entry = '{ label: cell, type: osmo-bts-virtual, addr: 192.0.2.77, band: GSM-900, ipa_unit_id: 1 }';
  const astray = createLab({ 'resources.conf': `bts: [${entry}]` });
  const { status, stdout } = await astray.cellrig(['doctor'], { under: ['unshare', '-rn'] });
  await astray.dispose();
  expect([status, stdout]).toEqual([1, expect.stringMatching(/cell: .*192\.0\.2\.77/)]);
});
