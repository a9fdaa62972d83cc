import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import smpp from 'smpp';
import { Reassembly, segment } from './segments.js';

it.each([
  ['a'.repeat(160), 0, [160]],
  ['a'.repeat(161), 0, [159, 14]],
  [`${'a'.repeat(152)}€${'a'.repeat(10)}`, 0, [158, 18]],
  ['ж'.repeat(70), 8, [140]],
  [`${'ж'.repeat(66)}😀жжж`, 8, [138, 16]],
])('cuts text %# between characters', (text, dataCoding, lengths) => {
  const segments = segment(text, 1);
  expect([segments.dataCoding, segments.parts.map((part) => part.length)]).toEqual([dataCoding, lengths]);
});

it('gives back any text from its PDUs, last part first', () => {
  const unit = fc.constantFrom(...'ab @{}[]\\^~|€\n');
  const texts = fc.tuple(fc.string({ unit, minLength: 1, maxLength: 400, size: 'max' }), fc.constantFrom('', 'ж😀'));
  fc.assert(
    fc.property(texts, (pieces) => {
      const text = pieces.join('');
      const { dataCoding, parts } = segment(text, 9);
      const reassembly = new Reassembly();
      const results = parts.toReversed().map((part) => {
        const fields = { data_coding: dataCoding, esm_class: parts.length > 1 ? 0x40 : 0, short_message: part };
        return reassembly.add(new smpp.PDU(new smpp.PDU('deliver_sm', fields).toBuffer()));
      });
      expect(results).toEqual([...parts.slice(1).map(() => undefined), text]);
    }),
    { seed: 1 },
  );
});
