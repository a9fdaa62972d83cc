import { execFileSync } from 'node:child_process';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { bytes, check } from '../fixtures/arbitraries.js';
import { Sim } from './sim.js';

const imsi = '001010000000001';
const key = fc.uint8Array({ minLength: 16, maxLength: 16 }).map(hex);

/** What the real osmo-auc-gen computes, by the name that it prints. */
function authCentre(...args) {
  const output = execFileSync('osmo-auc-gen', args.map(String), { encoding: 'utf8' });
  return Object.fromEntries([...output.matchAll(/^([\w.]+):\s+(\w+)$/gm)].map(([, name, value]) => [name, value]));
}

const umts = (algorithm, ki, opc, rand, ...more) =>
  authCentre('-3', '-a', algorithm, '-k', ki, '-o', opc, '-r', rand, ...more);

describe('against osmo-auc-gen', () => {
  it.each(['comp128v1', 'xor', 'milenage'])('%s answers a GSM challenge', (algorithm) => {
    const property = fc.property(key, key, key, (ki, opc, rand) => {
      const vector =
        algorithm === 'milenage'
          ? umts(algorithm, ki, opc, rand)
          : authCentre('-2', '-a', algorithm, '-k', ki, '-r', rand);
      const { response, kc } = new Sim({ imsi, ki, opc, algorithm }).authenticate(bytes(rand));
      expect([hex(response), hex(kc)]).toEqual([vector.SRES, vector.Kc]);
    });
    check(property, 25);
  });

  it.each(['xor', 'milenage'])('%s answers a UMTS challenge, and only one made with its key', (algorithm) => {
    const property = fc.property(key, key, key, fc.integer({ min: 64, max: 2 ** 40 }), (ki, opc, rand, sqn) => {
      const vector = umts(algorithm, ki, opc, rand, '-s', sqn, '-f', '8000');
      const answer = (own) => new Sim({ imsi, ki: own, opc, algorithm }).authenticate(bytes(rand), bytes(vector.AUTN));
      expect([hex(answer(ki).response), hex(answer(ki).kc)]).toEqual([vector.RES, vector.Kc]);
      expect(answer((ki[0] === '0' ? '1' : '0') + ki.slice(1))).toEqual({ type: 'mac-failure' });
    });
    check(property, 15);
  });

  it('milenage answers an old challenge with an AUTS that gives the network its count', () => {
    const [ki, opc, rand] = ['1', '2', '3'].map((digit) => digit.repeat(32));
    const sim = new Sim({ imsi, ki, opc, algorithm: 'milenage' });
    const challenge = (sqn) => sim.authenticate(bytes(rand), bytes(umts('milenage', ki, opc, rand, '-s', sqn).AUTN));
    expect(challenge(3200).type).toBe('response');
    expect(challenge(65).type).toBe('response');
    expect(umts('milenage', ki, opc, rand, '-A', hex(challenge(64).auts))['SQN.MS']).toBe('3200');
  });
});

it('refuses bad data without repeating a key', () => {
  expect(() => new Sim({ imsi: '12' })).toThrow('"12" is not an IMSI');
  expect(() => new Sim({ imsi, ki: 'secret' })).toThrow(/^the SIM's ki must be 32 hexadecimal digits$/);
  expect(() => new Sim({ imsi, algorithm: 'milenage' })).toThrow("the SIM's opc");
});
