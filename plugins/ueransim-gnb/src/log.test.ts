import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { messageIn } from '@cellrig/ueransim';
import { gnbConfig, nodeName } from './config.js';
import { droppedUe, GnbLog, idleFlawOf } from './log.js';

/** Recorded from nr-gnb 3.3.0. */
const recorded = (name) =>
  readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8')
    .split('\n')
    .map(messageIn);

function after(messages) {
  const log = new GnbLog('gnb-1');
  for (const message of messages) log.read(message);
  return log;
}

it('is accepted by NG Setup, not by the connection', () => {
  expect(after(recorded('leaving-idle').slice(0, 5)).isAccepted()).toBe(false);
  expect(after(recorded('leaving-idle')).isAccepted()).toBe(true);
});

it("throws the AMF's cause", () => {
  expect(() => after(recorded('wrong-tac')).isAccepted()).toThrow(
    expect.objectContaining({ code: 'rejected', message: 'the AMF refuses gnb-1: misc/unknown-PLMN-or-SNPN' }),
  );
});

it('explains a UE that it drops, and knows which releases cannot leave idle', () => {
  expect(recorded('leaving-idle').flatMap((message) => droppedUe(message, 'v3.3.0') ?? [])).toEqual([
    expect.stringContaining('UERANSIM v3.3.0 cannot take a UE out of idle'),
  ]);
  expect(idleFlawOf('v3.2.6')).toBeUndefined();
});

it('writes the cell, with the gNB ID in the top 32 of its 36 bits', () => {
  const cell = { id: 0xfffffffe, plmn: ['001', '01'], tac: 7, slices: [{ sst: 2, sd: '00002a' }] };
  expect(gnbConfig(cell, '10.0.0.2', '10.0.0.1')).toMatchObject({
    ...{ mcc: '001', mnc: '01', tac: 7, nci: 0xfffffffe0, idLength: 32, slices: [{ sst: 2, sd: 42 }] },
    ...{ linkIp: '10.0.0.2', gtpIp: '10.0.0.2', amfConfigs: [{ address: '10.0.0.1', port: 38412 }] },
  });
  expect(nodeName({ ...cell, id: 5 })).toBe('UERANSIM-gnb-1-1-5');
});
