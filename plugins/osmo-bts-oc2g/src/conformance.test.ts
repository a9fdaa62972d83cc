import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { OSMO_BTS_STAND_IN, StationLab } from '@cellrig/testkit/stand-ins';
import { ABSENT, commandsOn, stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, on a stand-in for the board', async () => {
  await lab.pack('osmo-bts-oc2g', { 'bin/osmo-bts-oc2g': OSMO_BTS_STAND_IN }, 'osmo-bts');
  const board = await lab.network.sshMachine({ busybox: true });
  const rig = stationRig(lab, { type: 'osmo-bts-oc2g', addr: board.addr }, { addr: ABSENT });
  expect(await checkConformance({ ...rig, leftBehind: () => commandsOn(board) })).toEqual([]);
}, 400_000);
