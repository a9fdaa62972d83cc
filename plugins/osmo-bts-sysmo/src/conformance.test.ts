import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { OSMO_BTS_STAND_IN, StationLab } from '@cellrig/testkit/stand-ins';
import { commandsOn, stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, on a stand-in for the board, of which the broken one has no firmware', async () => {
  await lab.pack('osmo-bts-sysmo', { 'bin/osmo-bts-sysmo': OSMO_BTS_STAND_IN }, 'osmo-bts');
  const [board, bare] = [
    await lab.network.sshMachine({ busybox: true }),
    await lab.network.sshMachine({ busybox: true }),
  ];
  for (const image of ['bit', 'out']) board.install(`/lib/firmware/sysmobts-v2.${image}`, 'image');
  for (const loader of ['/dev/fpgadl_par0', '/dev/dspdl_dm644x_0']) board.install(loader, '');
  const rig = stationRig(lab, { type: 'osmo-bts-sysmo', addr: board.addr }, { addr: bare.addr });
  expect(await checkConformance({ ...rig, leftBehind: () => commandsOn(board, bare) })).toEqual([]);
}, 400_000);
