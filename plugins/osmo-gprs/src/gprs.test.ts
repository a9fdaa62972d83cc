import { fileURLToPath } from 'node:url';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { mayOpenTun } from '../../../packages/testkit/src/lab/fixtures/tun.js';
import { accessPointConfig, accessPoints } from './access-points.js';

const lab = createLab();
const suites = fileURLToPath(new URL('fixtures/suites', import.meta.url));
const trial = process.env.CELLRIG_OSMOCOM_TRIAL ? [process.env.CELLRIG_OSMOCOM_TRIAL] : [];
let run;
beforeAll(async () => {
  run = await lab.demo([...trial, '--suites-dir', suites, '-s', 'packet_core']);
}, 300_000);
afterAll(() => lab.dispose());

it("gets the virtual cell's BVC unblocked, from the real PCU to the real SGSN", () => {
  expect(run.test('bvc')).toMatchObject({ status: 'passed', message: '' });
  expect(run.files(/pcu_bts$/)).toEqual([]);
});

(mayOpenTun ? it : it.skip)('starts real GGSNs, with /dev/net/tun', () => {
  expect(run.test('gateways')).toMatchObject({ status: 'passed', message: '' });
});

(mayOpenTun ? it.skip : it)('tells a user who may not open /dev/net/tun that a GGSN needs it', () => {
  expect(run.test('gateways').message).toContain('needs /dev/net/tun');
});

it('offers only IPv4 on a kernel without IPv6', () => {
  const points = accessPoints('10.20.42.7', false);
  expect(points.map(({ name }) => name)).toEqual(['internet', 'inet46']);
  expect(accessPointConfig(points[1]).lines).toEqual(
    expect.arrayContaining([' type-support v4', ' ip prefix dynamic 100.106.7.0/24']),
  );
});
