import { createHash } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { arfcnIn } from '../burst/hopping.js';
import { keystreamOf } from '../ciphers/a5.js';
import { bitsOf, unpack } from '../codec/bit-array.js';
import { octets } from '../codec/octets.js';
import { AMR_FRAME_BITS } from '../speech/codecs.js';
import { AFS, AHS } from './amr.js';
import { range, soften } from './bits.js';
import { decodeSynchronisation, encodeAccess } from './control.js';
import { FULL_RATE, HALF_RATE, interleave } from './interleaving.js';
import { decodePacketBlock, encodeRadioBlock } from './radio-block.js';
import { EFR, FR, HR } from './speech.js';

// The expected values are what Debian 12's libosmocoding and libosmogsm make of the same input, or the SHA-1 of that.
const INPUT = octets(createHash('sha512').digest());
const digest = (bits) => createHash('sha1').update(bits).digest('hex').slice(0, 12);
/** With every 40th bit wrong, up to `end`. */
const noisy = (bits, end = bits.length) => soften(bits.map((bit, at) => (at % 40 === 20 && at < end ? bit ^ 1 : bit)));

function inBursts(coded) {
  const bursts = new Uint8Array(coded.length === 456 ? 928 : 464);
  interleave(coded, coded.length === 456 ? FULL_RATE : HALF_RATE, bursts);
  return digest(bursts);
}

describe.each([
  ['CS-1', 184, '3193818fb7c7'],
  ['CS-2', 271, '02cf30770e2c'],
  ['CS-3', 315, '3e993bfa62e9'],
  ['CS-4', 431, '96f944f1d152'],
])('%s', (name, length, expected) => {
  const block = INPUT.slice(0, Math.ceil(length / 8));
  block[block.length - 1] &= 0xff >> (8 * block.length - length);

  it('codes as Osmocom does', () => expect(digest(encodeRadioBlock(block))).toBe(expected));

  it('gives back a block with any USF', () => {
    for (const usf of range(8)) {
      const sent = block.with(0, 0x40 | usf);
      expect(decodePacketBlock(soften(encodeRadioBlock(sent)))).toEqual(sent);
    }
  });

  it(name === 'CS-4' ? 'notices a wrong bit' : 'mends wrong bits', () => {
    expect(decodePacketBlock(noisy(encodeRadioBlock(block), 150))).toEqual(name === 'CS-4' ? undefined : block);
  });
});

describe.each([
  ['FR', FR, unpack(INPUT, 260), 378, 'a2f92d0babb9'],
  ['EFR', EFR, unpack(INPUT, 244), 378, 'd6acb37a25bb'],
  ['voiced HR', HR, unpack(INPUT, 112).fill(1, 34, 36), 211, 'bfeb04b917cd'],
  ['unvoiced HR', HR, unpack(INPUT, 112).fill(0, 34, 36), 211, 'b5d685b0e678'],
])('%s', (_, coding, frame, guarded, expected) => {
  it('codes as Osmocom does', () => expect(inBursts(coding.encode(frame))).toBe(expected));
  it('mends wrong bits of class 1', () => expect(coding.decode(noisy(coding.encode(frame), guarded))).toEqual(frame));
  it('finds no frame in silence', () => expect(coding.decode(new Int8Array(456))).toBeUndefined());
});

it.each([
  [
    'full',
    AFS,
    '295517e7db80 0baac72d079b 896a1c9ce9b6 ccd117c96e5e 4cb96d3edfc2 c62bd31a576b dc89ef1b8717 889420ae8337',
  ],
  ['half', AHS, '7c19ede42f62 aaa01c25b7e5 3e7e02c453ec f9e1d45e05e0 9f419c4d539e 70f80aa566ea'],
])('codes every AMR mode at %s rate as Osmocom does, and mends wrong bits', (_, { modes, signals }, expected) => {
  const digests = modes.map((mode, index) => {
    const frame = unpack(INPUT, AMR_FRAME_BITS[index]);
    expect(mode.decode(noisy(mode.encode(frame), 120))).toEqual(frame);
    return inBursts(octets(signals[index % 4], mode.encode(frame)));
  });
  expect(digests.join(' ')).toBe(expected);
});

it('colours an access burst with the BSIC', () => {
  expect(encodeAccess(0xe5, 42).join('')).toBe('110111101100011010111001101101111111');
});

it('reads the BSIC and the frame number from the SCH', () => {
  const coded = bitsOf('001101111000100001101111101101100001000101100000000100001000001011011011001100');
  const { bsic, frame } = decodeSynchronisation(noisy(coded));
  expect([bsic, Math.floor(frame / 1326), frame % 26, frame % 51]).toEqual([42, 1234, 7, 31]);
  expect(decodeSynchronisation(soften(coded.toReversed()))).toBeUndefined();
});

it.each([
  [1, '5d6bb55ca7b6'],
  [3, '61a8e5b97801'],
  [4, '6dcb193b6e3c'],
])('has the keystream of A5/%d', (algorithm, expected) => {
  const keys = { kc: INPUT.subarray(0, 8), kc128: INPUT.subarray(0, 16) };
  expect(digest(keystreamOf(algorithm, keys)(1234567))).toBe(expected);
});

it('hops in every sequence', () => {
  const hops = range(64).flatMap((hsn) =>
    range(273).map((step) => arfcnIn(9973 * step, { hsn, maio: 3, arfcns: range(1 + ((7 * hsn + 4) % 64)) })),
  );
  expect(digest(Uint8Array.from(hops))).toBe('0a3394ce78dc');
});
