import { expect, it } from '@jest/globals';
import { againstPeer } from './whole-process.js';

it('gives a ratio and a target only for a peer that ran', () => {
  expect(againstPeer('x', 2, 0.5, 6)).toMatchObject({ atMost: 3, note: expect.stringContaining('3.0 times') });
  expect(againstPeer('x', 2, 0.5)).toEqual({ name: 'x', value: 2, unit: 's', note: expect.not.stringMatching(/\d/) });
});
