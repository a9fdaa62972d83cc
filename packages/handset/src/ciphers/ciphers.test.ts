import { describe, expect, it } from '@jest/globals';
import { pack } from '../codec/bit-array.js';
import { hex, octets, Reader, uint } from '../codec/octets.js';
import { bytes } from '../fixtures/arbitraries.js';
import { BURST_KEY_BITS, keystreamOf } from './a5.js';
import { kasumi } from './kasumi.js';

/** The frame whose T1, T3 and T2 make up a COUNT. */
function frameOf(count) {
  const [t1, t3, t2] = [count >> 11, (count >> 5) & 63, count & 31];
  return 1326 * t1 + 51 * ((t3 - t2 + 52) % 26) + t3;
}

function blocksOf(algorithm, kc, count) {
  const stream = keystreamOf(algorithm, { kc })(frameOf(count));
  return [stream.subarray(0, BURST_KEY_BITS), stream.subarray(BURST_KEY_BITS)].map((bits) => hex(pack(bits)));
}

describe('KASUMI', () => {
  it.each([
    [1, '2bd6459f82c5b300952c49104881ff48', 'ea024714ad5c4d84', 1, 'df1f9b251c0bf45f'],
    [2, '8ce33e2cc3c0b5fc1f3de8a6dc66b1f3', 'd3c5d592327fb11c', 1, 'de551988ceb2f9b7'],
    [3, '4035c6680af8c6d1a8ff8667b1714013', '62a540981ba6f9b7', 1, '4592b0e78690f71b'],
    [4, '3a3b39b5c3f2376d69f7d546e5f85d43', 'ca49c1c75771ab0b', 50, '738bad4c4a690802'],
  ])('passes test set %d of TS 35.203', (_, key, input, times, expected) => {
    const [encrypt, reader] = [kasumi(bytes(key)), new Reader(bytes(input))];
    let block = [reader.uint(4), reader.uint(4)];
    for (let count = 0; count < times; count++) block = encrypt(...block);
    expect(hex(octets(...block.map((half) => uint(half >>> 0, 4))))).toBe(expected);
  });
});

describe('A5', () => {
  it.each([
    ['2bd6459f82c5bc00', 0x24f20f, '889eeaaf9ed1ba1abbd8436232e440', '5ca3406aa244cf69cf047aada2df40'],
    ['952c49104881ff48', 0x061272, 'fb4d5fbcee13a33389285686e9a5c0', '25090378e0540457c57e367662e440'],
    ['3451f23a43bd2c87', 0x0e418c, '75f7c4c51560905dfba05e46fb54c0', '192c95353cdf979e054186df15bf00'],
    ['caa2639be82435cf', 0x2ff229, '301437e4d4d6565d4904c631606ec0', 'f0a3b8795e264d3e1a82f684353dc0'],
  ])('has the A5/3 keystream of TS 55.217 and 55.218 for the key %s', (kc, count, ...expected) => {
    expect(blocksOf(3, bytes(kc), count)).toEqual(expected);
  });

  it('has the A5/1 keystream that Briceno, Goldberg and Wagner published', () => {
    // They write the key with its last octet first.
    expect(blocksOf(1, bytes('1223456789abcdef').toReversed(), 0x134)).toEqual([
      '534eaa582fe8151ab6e1855a728c00',
      '24fd35a35d5fb6526d32f906df1ac0',
    ]);
  });

  it('has none for A5/2, without a key, or for A5/4 after a GSM authentication', () => {
    const keys = { kc: new Uint8Array(8) };
    expect([keystreamOf(2, keys), keystreamOf(1, undefined), keystreamOf(4, keys)]).toEqual(Array(3).fill(undefined));
  });
});
