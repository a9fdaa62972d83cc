import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { lacksUdpReceipts } from './old-versions.js';
import { flowsOf, parseReports } from './report.js';

// Recorded from Debian 11's iperf 3.9, through a router that passes 1 Mbit/s up and 12 down. UDP offered 20.
const report = (name) => parseReports(readFileSync(new URL(`fixtures/3.9-${name}.txt`, import.meta.url), 'utf8'))[0];
const UP = { direction: 'ul', mbps: expect.closeTo(0.75, 0) };
const down = (mbps) => ({ direction: 'dl', mbps: expect.closeTo(mbps, 0) });

it.each([
  ['tcp-both', [UP, down(8.5)]],
  ['udp-both', [UP, down(11.5)]],
  ['udp-down', [down(12.5)]],
  ['udp-server', [UP]],
])('reads what arrived, and in which direction, from %s', (name, flows) => {
  expect(flowsOf(report(name))).toMatchObject(flows);
});

it("refuses a UDP uplink without the server's side", () => {
  expect(() => flowsOf(report('udp-up'))).toThrow('iperf 3.9 does not tell how much of a UDP uplink arrived');
});

it('compares versions by number', () => {
  const versions = ['3.7', '3.9', '3.10.1', '3.11', '3.20+', '4.0'];
  expect(versions.filter((version) => lacksUdpReceipts(`iperf ${version} (cJSON 1.5.2)`))).toEqual(
    versions.slice(0, 3),
  );
});
