import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { OSMO_BTS_STAND_IN, StationLab } from '@cellrig/testkit/stand-ins';
import { ABSENT, stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, with a stand-in for its program', async () => {
  await lab.pack('osmo-bts', { 'bin/osmo-bts-octphy': OSMO_BTS_STAND_IN }, 'osmo-bts');
  const trx_list = [{ hw_addr: '02:00:5e:10:00:0a', net_device: 'eth0' }];
  const rig = stationRig(lab, { type: 'osmo-bts-octphy', addr: lab.stationAddr, trx_list }, { addr: ABSENT });
  expect(await checkConformance(rig)).toEqual([]);
}, 400_000);
