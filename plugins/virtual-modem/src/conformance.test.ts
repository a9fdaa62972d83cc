import { expect, it } from '@jest/globals';
import { checkConformance } from '@cellrig/testkit';
import { phoneRig } from '../../../packages/testkit/src/conformance/fixtures/rigs.js';

it('conforms, in the real Osmocom network', async () => {
  expect(await checkConformance(await phoneRig({ type: 'virtual' }))).toEqual([]);
}, 600_000);
