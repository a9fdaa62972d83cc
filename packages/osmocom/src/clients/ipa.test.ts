import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { encodeIpa, IpaDecoder } from './ipa.js';

it('puts the length and the stream before the payload', () => {
  expect(encodeIpa({ stream: 0xfe, payload: Buffer.alloc(258) }).toString('hex', 0, 3)).toBe('0102fe');
});

it('refuses a payload whose length does not fit', () => {
  expect(() => encodeIpa({ stream: 0, payload: Buffer.alloc(65536) })).toThrow('at most 65535 bytes');
});

it('finds the same frames wherever TCP cuts the stream', () => {
  const frame = fc.record({ stream: fc.nat(255), payload: fc.uint8Array().map((bytes) => Buffer.from(bytes)) });
  fc.assert(
    fc.property(fc.array(frame), fc.integer({ min: 1, max: 20 }), (frames, size) => {
      const bytes = Buffer.concat(frames.map(encodeIpa));
      const decoder = new IpaDecoder();
      const found = [];
      for (let at = 0; at < bytes.length; at += size) found.push(...decoder.push(bytes.subarray(at, at + size)));
      expect(found).toEqual(frames);
    }),
    { seed: 1 },
  );
});
