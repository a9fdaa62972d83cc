import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { describeFlow, flowsOf, parseReports } from './report.js';

// Recorded from iperf 3.12 over a link of 20 Mbit/s.
const recorded = (name: string) => readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8');
const flowsIn = (name: string) => flowsOf(parseReports(recorded(name))[0]);

it('tells the two directions of a TCP test apart, and takes what was received and not what was sent', () => {
  expect(flowsIn('tcp-both').map(describeFlow)).toEqual([
    'uplink 0.15 Mbit/s, 18824 bytes in 1.0 s, 0 retransmissions',
    'downlink 18.57 Mbit/s, 2324040 bytes in 1.0 s, 767 retransmissions',
  ]);
});

it('reads a reversed UDP test as the downlink, with loss and jitter', () => {
  expect(flowsIn('udp-down').map(describeFlow)).toEqual([
    'downlink 19.67 Mbit/s, 2458704 bytes in 1.0 s, 0.0 % lost, jitter 0.09 ms',
  ]);
});

it("throws iperf3's own error", () => {
  expect(() => flowsIn('refused')).toThrow('iperf3: unable to connect to server: Connection refused');
});

it("splits a server's output into a report per client and the one on its end", () => {
  const reports = parseReports(recorded('server'));
  expect(reports.map(({ start, error }) => error ?? start.test_start.protocol)).toEqual([
    'TCP',
    'UDP',
    'interrupt - the server has terminated',
  ]);
});

it('passes over warnings, and over a report that is not complete yet', () => {
  const report = recorded('udp-down');
  expect(parseReports(`warning: UDP block size exceeds TCP MSS\n${report}${report.slice(0, 500)}`)).toHaveLength(1);
});
