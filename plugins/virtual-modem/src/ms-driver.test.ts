import { afterEach, expect, it, jest } from '@jest/globals';
import { MsDriver } from './ms-driver.js';

afterEach(() => jest.useRealTimers());

/** Runs stand-in modems, with polls that come these milliseconds apart and then every 20. */
async function run(modems, load, gaps = []) {
  jest.useFakeTimers();
  const wait = async (_, condition) => {
    while (!condition()) await jest.advanceTimersByTimeAsync(gaps.shift() ?? 20);
  };
  const driver = new MsDriver({ log: { child() {} }, wait, addKpis() {} });
  const starts = [];
  for (const modem of modems) {
    const connect = async () => void starts.push(performance.now());
    driver.subscriberAdd({ label: () => 'phone', connect, isRegistered: () => true, ...modem });
  }
  await driver.runTest(load);
  return { starts, results: driver.addTest('ul_test').getResultValues() };
}

it('keeps its rate, and makes up for a stall with no burst', async () => {
  const { starts } = await run(Array(6).fill({}), { rate: 10 }, [5000]);
  expect(starts.slice(0, 2)).toEqual([0, 5000]);
  expect(starts[2]).toBeGreaterThan(5040);
  expect(starts[5] - starts[2]).toBe(300);
});

it('counts a modem that runs out of time as failed, and goes on', async () => {
  const { results } = await run([{ isRegistered: () => false }, {}], { timeout: 3 });
  expect(results.map(({ failure }) => failure)).toEqual([undefined, 'phone did not register in 3 s']);
});

it('fails when a modem is broken', async () => {
  await expect(run([{ connect: () => Promise.reject(new Error('no such modem')) }])).rejects.toThrow('no such modem');
});

it('refuses a rate of 0, and a test that it lacks', async () => {
  await expect(run([], { rate: 0 })).rejects.toThrow('a rate and a timeout above 0');
  expect(() => new MsDriver({ log: { child() {} } }).addTest('sms_test')).toThrow('Use "ul_test"');
});
