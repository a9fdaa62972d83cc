import { expect, it } from '@jest/globals';
import { passesOn } from './privilege.js';

it.each([
  ['root', 0, '000001ffffffffff', '0', true],
  ['root in a container that lacks it', 0, '00000000a80425fb', '0', false],
  ['a user', 1000, '0', '0', false],
  ['a user whose node has it, but not for its children', 1000, '1000', '0', false],
  ['a user who has it as an ambient one', 1000, '1000', '1000', true],
])('CAP_NET_ADMIN for the programs of %s', (_who, uid, effective, ambient, expected) => {
  const status = `Uid:\t${uid}\t${uid}\t${uid}\t${uid}\nCapEff:\t${effective}\nCapAmb:\t${ambient}\n`;
  expect(passesOn(status, 'net_admin')).toBe(expected);
});
