import { createHash } from 'node:crypto';
import { expect, it } from '@jest/globals';
import { areAliases, fingerprintOf, entryLabel } from './fingerprint.js';

it('hashes as osmo-gsm-tester does', () => {
  expect(fingerprintOf({ addr: '127.0.42.2' }, []).hash).toBe('51edffdd5007176e78181eb27bfafd1da150cc80');
  const nested = { b: ['2', { z: '4', y: '3' }], a: 'ä', 10: 'ten', 9: 'nine' };
  expect(fingerprintOf(nested, []).hash).toBe(createHash('sha1').update('tennineä234').digest('hex'));
});

it('finds identity keys inside lists, and passes over those that are missing or empty', () => {
  const entry = { addr: '', trx_list: [{ addr: '10.0.0.1' }, {}, { addr: '10.0.0.2' }] };
  expect(fingerprintOf(entry, ['addr', 'trx_list[].addr', 'path']).identity).toEqual([
    'addr=10.0.0.1',
    'addr=10.0.0.2',
  ]);
});

it.each([
  [{ label: 'ec20', path: '/p' }, 'ec20'],
  [{ type: 'ofono', path: '/p' }, '/p'],
  [{ arfcn: '512', band: 'GSM-1800' }, '512'],
  [{ ki: 'secret' }, '01234567'],
])('calls %j %s', (entry, label) => {
  expect(entryLabel(entry, '0123456789')).toBe(label);
});

it("takes a station's address and a transceiver's for the same thing", () => {
  const keys = ['addr', 'trx_list[].addr'];
  const [station, unit] = [{ addr: '10.0.0.1' }, { label: 'b', trx_list: [{ addr: '10.0.0.1' }] }];
  expect(areAliases(fingerprintOf(station, keys), fingerprintOf(unit, keys))).toBe(true);
});
