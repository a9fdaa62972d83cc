import { expect, it } from '@jest/globals';
import { stress } from './stress.js';

it.each([
  ['file', 120],
  ['etcd', 60],
])('finds nothing wrong with the %s store in %d reservations', async (store, reservations) => {
  const report = await stress({ store, processes: 8, reservations, seed: '1' });
  expect(report).toMatchObject({
    doubleOwners: [],
    usedOffline: [],
    repeatedMsisdns: [],
    leftReserved: [],
    leftRunning: [],
    faults: [],
  });
  expect(report.reservations).toBeGreaterThanOrEqual(reservations);
  expect(report.msisdns).toBeGreaterThan(reservations / 2);
  expect(report.kills).toBeGreaterThan(0);
  expect(report.outages).toBeGreaterThan(0);
});

it('has a witness that notices workers who share no state', async () => {
  const report = await stress({ store: 'unshared', processes: 6, reservations: 40, seed: '1' });
  expect(report.doubleOwners).not.toEqual([]);
  expect(report.repeatedMsisdns).toContain('1001');
});
