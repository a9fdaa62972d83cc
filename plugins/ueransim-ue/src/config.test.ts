import { expect, it } from '@jest/globals';
import { listenerConfig, ueConfig } from './config.js';
import { establishCommand, sessionsIn } from './sessions.js';
import { faultsOf } from './settings.js';

const SLICE = { sst: 2, sd: '00002a' };
const config = (imsi, plmn) =>
  ueConfig(
    { imsi, ki: 'k', opc: 'o' },
    { addr: '10.0.0.2', plmn },
    { slices: [SLICE], sessions: [{ dnn: 'a', slice: SLICE }] },
  );

it('writes the SIM, the slices and the sessions', () => {
  expect(config('001010000000001', ['001', '01'])).toMatchObject({
    ...{ supi: 'imsi-001010000000001', key: 'k', op: 'o', opType: 'OPC', gnbSearchList: ['10.0.0.2'] },
    'configured-nssai': [{ sst: 2, sd: 42 }],
    sessions: [{ type: 'IPv4', apn: 'a', slice: { sst: 2, sd: 42 } }],
  });
  expect(listenerConfig({ addr: '10.0.0.2', plmn: ['001', '01'] })).not.toHaveProperty('supi');
});

it("takes the length of its MNC from a cell of its own network, and keeps its home in another's", () => {
  expect(config('310410000000001', ['310', '410'])).toMatchObject({ mcc: '310', mnc: '410' });
  expect(config('262010000000001', ['001', '01'])).toMatchObject({ mcc: '262', mnc: '01' });
});

it('names tunnels within the 12 characters that nr-ue takes, and differently for each IMSI', () => {
  const names = ['001010000000001', '001010000000002', '999999999999999'].map(
    (imsi) => config(imsi, ['001', '01']).tunName,
  );
  expect(new Set(names).size).toBe(3);
  expect(names.map(({ length }) => length)).toEqual([12, 12, 12]);
});

it('refuses a SIM that UERANSIM cannot be', () => {
  expect(faultsOf({ imsi: '00101000001', auth_algo: 'xor' })).toEqual([
    'UERANSIM needs an imsi of 15 digits, not of 11',
    "UERANSIM's auth_algo is milenage, not xor",
  ]);
});

it('asks for a session, and lists those that are active', () => {
  expect(establishCommand({ dnn: 'a', slice: SLICE })).toBe('ps-establish IPv4 --sst 2 --sd 42 --dnn a');
  const granted = { state: 'PS-ACTIVE', apn: 'a', address: '10.45.0.2', ambr: 'up[2000Kb/s] down[4Mb/s]' };
  const answer = {
    'PDU Session2': { ...granted, 's-nssai': { sst: '0x02', sd: '0x00002a' } },
    'PDU Session3': { state: 'PS-ACTIVE-PENDING', apn: 'null', address: 'null', ambr: 'null', 's-nssai': 'null' },
  };
  expect(sessionsIn(answer)).toEqual([
    { id: 2, addr: '10.45.0.2', dnn: 'a', slice: SLICE, downlink: 4e6, uplink: 2e6 },
  ]);
  expect(sessionsIn(null)).toEqual([]);
});
