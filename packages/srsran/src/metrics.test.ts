import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { Metrics } from './metrics.js';

// Recorded from srsRAN 4G 23.04 over ZeroMQ at 6 PRB, with iperf3 filling the downlink.
const recorded = (name: string) => readFileSync(new URL(`fixtures/${name}.csv`, import.meta.url), 'utf8');
const ue = new Metrics(recorded('srsue-downlink'));

describe('verify', () => {
  it.each([
    [
      [3e6, 'max_rolling_avg', 'dl_brate', 'gt', 3],
      'max_rolling_avg of dl_brate over 3 periods: 3.51 Mbit/s > 3.00 Mbit/s',
    ],
    [[2e6], 'avg of dl_brate: 2.26 Mbit/s > 2.00 Mbit/s'],
    [
      [4e6, 'max_rolling_avg', 'dl_brate+ul_brate', 'lt'],
      'max_rolling_avg of dl_brate+ul_brate over 1 periods: 3.68 Mbit/s < 4.00 Mbit/s',
    ],
    [[0, 'sum', 'dl_bler', 'eq'], 'sum of dl_bler: 0.00 == 0.00'],
  ])('%j holds', (args, line) => expect(ue.verify(...args)).toBe(line));

  it('says by how much a limit is missed', () => {
    expect(() => ue.verify(3e6, 'avg')).toThrow('avg of dl_brate: 2.26 Mbit/s <= 3.00 Mbit/s');
  });

  it('begins a rolling minimum at the first traffic', () => {
    const enb = new Metrics(recorded('srsenb-downlink').replace(/^206;.*/ms, ''));
    expect(enb.verify(0, 'min_rolling_avg', 'dl_brate', 'gt', 2)).toContain('0.50 Mbit/s >');
  });

  it('does not pass for lack of data', () => {
    expect(() => ue.verify(1e9, 'max_rolling_avg', 'dl_brate', 'lt', 11)).toThrow('10 periods were recorded');
    expect(() => new Metrics('').verify(1e9, 'avg', 'dl_brate', 'lt')).toThrow('0 periods were recorded');
    expect(() => ue.verify(0, 'avg', 'rsrp_neigh', 'lt')).toThrow('0 periods were recorded');
  });

  it.each([
    [['median'], /no operation "median"; there are: avg, /],
    [['avg', 'dl_rate'], /no metric "dl_rate"; there are: .*dl_brate/],
    [['avg', 'dl_brate', 'ge'], /no criterion "ge"; there are: gt, lt, eq/],
  ])('names the choices for %j', (args, message) => expect(() => ue.verify(0, ...args)).toThrow(message));
});

it('leaves out a row that is still being written', () => {
  const text = recorded('srsue-downlink');
  const cut = text.slice(0, text.indexOf('3479040') + 3);
  expect(new Metrics(cut).series('dl_brate')).toEqual([1931.034424, 8992.405273, 2533029.25]);
});

it('summarises the metrics that the program has', () => {
  expect(new Metrics(recorded('srsenb-downlink')).summary(['dl_brate', 'nof_ue', 'dl_snr'])).toEqual({
    dl_brate: { avg: expect.closeTo(1508732, -1), max: 3511446.75 },
    nof_ue: { avg: 0.6, max: 1 },
  });
});

it('adds up the rates of aggregated carriers, and takes all else from the primary one', () => {
  // Recorded at 15 PRB.
  const metrics = new Metrics(recorded('srsue-two-carriers'));
  expect(metrics.series('dl_brate')[3]).toBe(10_689_746 + 10_745_909);
  expect(metrics.series('dl_mcs').slice(0, 4)).toEqual([3, 8.2, 27, 28]);
});
