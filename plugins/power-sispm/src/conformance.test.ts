import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { SispmStandIn } from '@cellrig/testkit/stand-ins';

it('conforms, with the real sispmctl on a stand-in for the strip', async () => {
  const strip = await SispmStandIn.create();
  const working = { type: 'sispm', device: strip.device, port: 2 };
  const rig = { kind: 'power_supply', working, broken: { ...working, device: '01:01:01:01:01' }, env: strip.env };
  expect(await checkConformance(rig).finally(() => strip.close())).toEqual([]);
});
