import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { StationLab } from '@cellrig/testkit/stand-ins';
import { ABSENT, stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, as the real program before the real BSC', async () => {
  const rig = stationRig(lab, { type: 'osmo-bts-virtual', addr: lab.stationAddr }, { addr: ABSENT });
  expect(await checkConformance(rig)).toEqual([]);
}, 400_000);
