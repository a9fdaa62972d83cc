import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { StationLab, TransceiverStandIn } from '@cellrig/testkit/stand-ins';
import { ABSENT, stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, with a stand-in for the transceiver', async () => {
  const transceiver = await TransceiverStandIn.start({ addr: lab.stationAddr, sockets: lab.network.mainUnit.sockets });
  const rig = stationRig(lab, { type: 'osmo-bts-trx', addr: lab.stationAddr }, { addr: ABSENT });
  const leftBehind = () => (transceiver.isOn ? ['a transceiver that is on'] : []);
  expect(await checkConformance({ ...rig, leftBehind }).finally(() => transceiver.close())).toEqual([]);
}, 400_000);
