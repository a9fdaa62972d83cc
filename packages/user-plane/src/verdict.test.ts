import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { packetsIn } from './trace.js';
import { verdict } from './verdict.js';

const PLACES = ['ueOut', 'stationOut', 'coreIn', 'tunnelIn', 'tunnelOut', 'coreOut', 'stationIn', 'ueIn'];
const passing = (count) => Object.fromEntries(PLACES.map((place, index) => [place, index < count ? 3 : 0]));
const headline = (seen, answered = false) => verdict('ue-1', seen, answered).split('\n')[0];

it.each([
  [0, "the UE's tunnel: they never enter it"],
  [1, 'the GTP-U uplink: they enter'],
  [2, 'the GTP-U uplink: the base station sends them'],
  [3, "the GTP-U uplink: they reach the core's host"],
  [4, "the core's tunnel"],
  [5, 'the GTP-U downlink: replies enter'],
  [6, 'the GTP-U downlink: the core sends replies'],
  [7, 'the GTP-U downlink: replies reach'],
  [8, "the UE's tunnel: replies come out"],
])('packets that pass %d places stop at %s', (count, hop) => {
  expect(headline(passing(count))).toContain(`the packets of ue-1 stop at ${hop}`);
});

it('blames no hop that nobody watched, and looks past one that packets have passed', () => {
  expect(headline({ ...passing(2), coreIn: undefined })).toContain('cannot be followed');
  expect(headline({ ...passing(4), stationOut: undefined })).toContain("stop at the core's tunnel");
  expect(verdict('ue-1', { ...passing(4), stationOut: undefined }, false)).toContain(' ? GTP-U uplink, from');
});

it('says so when the path works', () => {
  expect(headline(passing(8), true)).toContain('is answered now');
});

it("reads tcpdump's lines, recorded at a core whose downlink was dropped", () => {
  const packets = packetsIn(readFileSync(new URL('fixtures/downlink-dropped.txt', import.meta.url), 'utf8'));
  const probe = [
    { kind: 'gtp', from: '198.18.11.1', to: '198.18.10.1' },
    { kind: 'request', from: '10.45.4.3', to: '10.45.4.1' },
    { kind: 'reply', from: '10.45.4.1', to: '10.45.4.3' },
  ];
  expect(packets).toEqual([...probe, ...probe, ...probe]);
});
