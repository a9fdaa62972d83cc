import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createLab } from '@cellrig/testkit';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { FAILING, PASSING } from './fixtures/call-suites.js';

/** Each codec once on the burst radio, and with it the other things that layer 1 has to get right. */
const CODECS = [
  ['voice:trx+cfg-codec-fr2+cipher-a51', 'EFR', /ciphering with A5\/1[^]*on TCH\/F/],
  ['voice:trx+cfg-codec-hr1+mod-bts0-dynts-osmo+cipher-a53', 'HR', /ciphering with A5\/3[^]*on TCH\/H/],
  ['osmux:trx', 'AMR', /on TCH\/F/],
  ['voice:trx+cfg-codec-hr3+mod-bts0-ts-tchh', 'AMR', /on TCH\/H/],
];
/** The slowest first. */
const PASSES = [
  'handover:cipher-a53',
  'fading:trx',
  ...CODECS.map(([combination]) => combination),
  'hopping:trx',
  'python:trx',
  'hold',
  'collisions:trx',
];
const WRONG_KC = 'ussd:trx+cipher-a51+wrong-kc';

describe('calls on the real Osmocom programs, four networks at a time', () => {
  const lab = createLab({ ...PASSING, ...FAILING });
  let run;
  beforeAll(async () => {
    const combinations = [...PASSES, 'one_way', 'osmux_fr', WRONG_KC];
    run = await lab.demo(['-j', '4', ...combinations.flatMap((combination) => ['-s', combination])]);
  }, 600_000);
  afterAll(() => lab.dispose());

  const resultsOf = (combination) => run.tests.filter((test) => test.combination === combination);
  const logOf = (combination) => run.read(`${combination}/${resultsOf(combination)[0].name}/log`);

  it.each(PASSES)('passes %s', (combination) => {
    expect(resultsOf(combination).length > 0 || run.output).toBe(true);
    expect(resultsOf(combination).filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it.each(CODECS)('has %s speak %s', (combination, codec, channel) => {
    const [{ kpis }] = resultsOf(combination);
    expect(kpis).toMatchObject({ 'speech.to_callee.codec': codec, 'speech.to_caller.codec': codec });
    expect(logOf(combination)).toMatch(channel);
  });

  it('hops on the SDCCH and on the TCH', () => {
    expect(logOf('hopping:trx')).toMatch(/on TCH\/F \(hopping over \d+ \d+,/);
    expect(logOf('hopping:trx')).toMatch(/on SDCCH\/8 \(hopping over \d+ \d+,/);
  });

  it('lets access bursts collide', () => {
    expect(logOf('collisions:trx')).toMatch(/\d+ bursts collide in frame \d+, timeslot 0/);
  });

  it("reports the gap of a handover, and keeps the old station's RTP out of it", () => {
    expect(Number(run.test('in_call').kpis['handover.gap_ms'])).toBeGreaterThan(0);
    const gateways = run.files(/in_call.ts\/osmo-mgw.*\/stderr/).map((file) => run.read(file));
    expect(gateways.join('')).toMatch(/data from wrong source port/);
  });

  it("passes on the built-in switch's refusal of hold and DTMF", () => {
    expect(logOf('python:trx')).toMatch(/cannot hold call 1: the network rejected HOLD with cause #79, service or/);
    expect(logOf('python:trx')).toMatch(/cannot send the tones 5: the network rejected START DTMF with cause #31/);
  });

  it.each([
    [WRONG_KC, 'rejected', /legible since ciphering with A5\/1 began.*: the phone's Kc is not the network's/],
    [
      'one_way',
      'timeout',
      /\nphone-\d+ does not hear phone-\d+: of \d+ FR frames, \d+ came intact. The other direction/,
    ],
    ['osmux_fr', 'timeout', /FR frames, 0 came intact.*FR frames, 0 came intact.*Osmux is on: it carries AMR and no/],
  ])('fails %s with the cause', (combination, type, message) => {
    expect(resultsOf(combination)).toMatchObject([{ status: 'failed', type, message: expect.stringMatching(message) }]);
  });

  const tshark = (capture, ...args) => String(execFileSync('tshark', ['-r', capture, ...args], { stdio: 'pipe' }));
  const capturesOf = (pattern) => run.files(pattern).map((file) => join(run.dir, file));

  it('leaves captures in which tshark finds every layer, and nothing malformed', () => {
    const merged = lab.path('all.pcapng');
    execFileSync('mergecap', ['-w', merged, ...capturesOf(/\/in_call\.ts\/.*\.pcap$/)]);
    const layers = tshark(merged, '-q', '-z', 'io,phs').split(/\s+/);
    expect(layers).toEqual(expect.arrayContaining(['lapdm', 'gsm_abis_rsl', 'bssap', 'mgcp', 'rtp']));
    expect(tshark(merged, '-Y', '_ws.malformed || icmp && udp.port == 4729')).toBe('');
  });

  it('leaves a capture of Osmux that tshark can read', () => {
    const [capture] = capturesOf(/^osmux:.*osmo-mgw\.pcap$/);
    // MGCP announces the port of Osmux as one for RTP.
    const asOsmux = ['-d', 'udp.port==1984,osmux', '-o', 'sdp.establish_conversation:FALSE'];
    const layers = tshark(capture, ...asOsmux, '-T', 'fields', '-e', 'frame.protocols', '-e', '_ws.malformed');
    expect(layers).toMatch(/:udp:osmux/);
    expect(layers).not.toMatch(/Malformed/);
  });
});
