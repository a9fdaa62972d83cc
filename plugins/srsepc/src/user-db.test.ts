import { expect, it } from '@jest/globals';
import { userRecord } from './user-db.js';

const [KI, OPC] = ['11'.repeat(16), '22'.repeat(16)];

function subscriber(keys) {
  const sim = {
    label: 'ue-1',
    imsi: '001010000000001',
    ki: KI,
    opc: undefined,
    authAlgo: 'xor',
    apnIpaddr: undefined,
    ...keys,
  };
  return Object.fromEntries(Object.entries(sim).map(([key, value]) => [key, () => value]));
}

it('writes the ten columns that srsEPC reads', () => {
  expect(userRecord(subscriber({ authAlgo: 'milenage', opc: OPC, apnIpaddr: '172.16.0.9' }), 7)).toBe(
    `ue001010000000001,mil,001010000000001,${KI},opc,${OPC},8000,000000000020,7,172.16.0.9`,
  );
  expect(userRecord(subscriber({}), 9)).toMatch(/,xor,.*,opc,0{32},.*,9,dynamic$/);
});

it.each([
  [{ authAlgo: 'comp128v1' }, 'its auth_algo must be xor or milenage, not comp128v1'],
  [{ authAlgo: undefined }, 'its auth_algo must be xor or milenage, not unset'],
  [{ authAlgo: 'milenage' }, 'milenage needs an opc'],
  [{ ki: undefined }, 'it needs a ki of 32 hexadecimal digits'],
  [{ ki: '00,11' }, 'it needs a ki of 32 hexadecimal digits'],
])('refuses a subscriber with %j', (keys, reason) => {
  expect(() => userRecord(subscriber(keys), 9)).toThrow(`srsEPC cannot take ue-1: ${reason}`);
});
