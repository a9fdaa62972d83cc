import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { phoneRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

it('conforms, with a software phone behind the real ofonod in the real Osmocom network', async () => {
  const rig = await phoneRig({ type: 'ofono', service: 'virtual', path: '/phone', features: ['sim', 'sms'] });
  expect(await checkConformance(rig)).toEqual([]);
}, 600_000);
