import { expect, it } from '@jest/globals';
import { Secrets } from './secrets.js';

it('masks a key however a program prints it, and a password literally', () => {
  const secrets = new Secrets();
  for (const secret of ['00112233445566778899aabbccddeeff', 'p.ss(word', '1']) secrets.add(secret);
  expect(secrets.mask('K=00112233445566778899AABBCCDDEEFF, 1')).toBe('K=***, 1');
  expect(secrets.mask('00 11 22 33 44 55 66 77 88 99 aa bb cc dd ee ff end')).toBe('*** end');
  expect(secrets.mask('dump a00112233445566778899aabbccddeeffb')).toBe('dump a***b');
  expect(secrets.maskAll({ a: ['p.ss(word', 'pass(word', 2] })).toEqual({ a: ['***', 'pass(word', 2] });
});
