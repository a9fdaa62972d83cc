import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { IntellinetStandIn, NanoBtsStandIn, StationLab } from '@cellrig/testkit/stand-ins';
import { stationRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

let lab;
beforeAll(async () => void (lab = await StationLab.create()));
afterAll(() => lab.close());

it('conforms, on stand-ins for the units, of which the broken one refuses its settings', async () => {
  const strip = await IntellinetStandIn.start({ sockets: lab.network.mainUnit.sockets });
  const unitOf = async (unitId) => NanoBtsStandIn.start(await lab.network.machine(), { unitId, omlAddr: lab.bscAddr });
  const [unit, stubborn] = [await unitOf('7/0/0'), await unitOf('9/0/0')];
  stubborn.refusesSettings = true;
  const entry = (load, port) => ({
    type: 'nanobts',
    trx_list: [{ addr: load.addr, power_supply: strip.outlet(port, load) }],
  });
  const rig = stationRig(lab, entry(unit, 1), entry(stubborn, 2));
  const leftBehind = () => [1, 2].filter((port) => strip.isOn(port)).map((port) => `outlet ${port} on`);
  const close = () => [strip, unit, stubborn].forEach((device) => device.close());
  expect(await checkConformance({ ...rig, leftBehind }).finally(close)).toEqual([]);
}, 400_000);
