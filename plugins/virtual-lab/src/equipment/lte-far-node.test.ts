import { afterEach, expect, it } from '@jest/globals';
import { createLab } from '@cellrig/testkit';

let lab;
afterEach(() => lab.dispose());

const demo = (...args: string[]) => lab.demo([lab.path('trial'), ...args]);

it('runs the iperf3 suite over the cable to the far node, and fails it below its threshold', async () => {
  lab = createLab();
  // The lower threshold is no speed target: it keeps a busy machine from failing the first combination.
  const passing = 'iperf3:cfg-iperf3-time@1+cfg-iperf3-threshold@0';
  const failing = 'iperf3:cfg-iperf3-time@1+cfg-iperf3-threshold@200+cfg-iperf3-proto@udp';
  const run = await demo('-s', passing, '-s', failing);

  expect(run.tests.filter(({ combination }) => combination === passing)).toMatchObject([
    {
      name: 'bidir.ts',
      status: 'passed',
      kpis: { 'iperf3.ul.mbps': expect.any(String), 'iperf3.dl.mbps': expect.any(String) },
    },
    {
      name: 'dl.ts',
      status: 'passed',
      kpis: { 'iperf3.protocol': 'tcp', 'iperf3.dl.retransmits': expect.any(String) },
    },
    { name: 'ul.ts', status: 'passed' },
  ]);
  // Loopback would carry gigabits.
  expect(Number(run.test('ul', passing).kpis['iperf3.ul.mbps'])).toBeLessThan(150);
  expect(run.read(/@0\/ul\.ts\/iperf3-srv.*\/stdout$/)).toMatch(/"remote_host":\s*"198\.19\.0\.2"/);

  expect(run.test('dl', failing)).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(/below the threshold of 200 Mbit\/s: downlink [\d.]+ Mbit\/s.* % lost/),
    kpis: { 'iperf3.protocol': 'udp', 'iperf3.dl.jitter_ms': expect.any(String) },
  });
  expect(run.status).toBe(1);
  expect(await lab.leftovers()).toEqual([]);
});
