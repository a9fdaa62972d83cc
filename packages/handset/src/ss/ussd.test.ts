import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { hex, lv, octets, tlv } from '../codec/octets.js';
import { bytes, check, checkRobust, gsmText, octet } from '../fixtures/arbitraries.js';
import { outcome, paged, registered, serve } from '../fixtures/scene.js';
import { decodeComponent, encodeComponent } from './components.js';

describe('a component', () => {
  it('comes back as it went', () => {
    const text = fc.oneof(
      gsmText(90),
      fc.string({ unit: fc.constantFrom(...'жя世a'), minLength: 1, maxLength: 80, size: 'max' }),
    );
    const component = fc.oneof(
      fc.record({ type: fc.constant('invoke'), id: octet, operation: octet, text }),
      fc.record({
        type: fc.constant('result'),
        id: octet,
        answer: fc.option(fc.record({ operation: octet, text }), { nil: undefined }),
      }),
      fc.record({ type: fc.constantFrom('error', 'reject'), id: octet, code: octet }),
    );
    check(fc.property(component, (value) => expect(decodeComponent(encodeComponent(value))).toEqual(value)));
  });

  it('fills seven spare bits with a CR', () => {
    expect(hex(encodeComponent({ type: 'invoke', id: 1, operation: 59, text: '1234567' }))).toMatch(
      /040731d98c56b3dd1a$/,
    );
  });

  it('throws only Malformed', () => {
    checkRobust(decodeComponent, [
      'a113 020101 800101 02013c 3008 04010f 0403c8721a',
      'a28112 020101 300d 02013b 3008 04010f 0403c8721a',
      'a405 0500 800102',
    ]);
  });
});

const question = (text) => encodeComponent({ type: 'invoke', id: 5, operation: 60, text });
const result = (text) => encodeComponent({ type: 'result', id: 1, answer: { operation: 59, text } });

it('goes through a menu', async () => {
  const { cell, phone } = await registered();
  const menu = phone.ussd('*#100#');
  expect(await serve(cell)).toBe('0b3b1c15a11302010102013b300b04010f0406aa510c061b017f0100');
  await expect(phone.ussd('*1#')).rejects.toThrow('still under way');
  cell.send(octets(bytes('8b3a'), lv(question('1 or 2?'))));
  await cell.run(2);
  expect(await menu).toEqual({ text: '1 or 2?', open: true });

  const last = phone.ussd('2');
  expect(decodeComponent(bytes(await cell.next()).subarray(3))).toEqual({
    type: 'result',
    id: 5,
    answer: { operation: 60, text: '2' },
  });
  cell.send(octets(bytes('8b2a'), tlv(0x1c, result('Done'))));
  await cell.run(2);
  expect(await last).toEqual({ text: 'Done', open: false });
});

it('fails with the error that the network returns', async () => {
  const { cell, phone } = await registered();
  const answer = outcome(phone.ussd('*1#'));
  await serve(cell);
  cell.send('8b2a 1c08 a306 020101 020122');
  await cell.run(1);
  expect(await answer).toMatchObject({ code: 'rejected', message: expect.stringContaining('#34, system failure') });
});

it('ends a dialogue that the network does not answer', async () => {
  const { cell, phone } = await registered();
  const answer = outcome(phone.ussd('*1#'));
  await serve(cell);
  expect(await cell.next({ within: 31 })).toBe('0b2a');
  expect(await answer).toMatchObject({ code: 'timeout' });
});

it('shows what the network asks unprompted, and is busy for a second question until it is cancelled', async () => {
  const { cell, phone, events } = await paged();
  cell.send(octets(bytes('0b3b'), tlv(0x1c, question('Sure?'))));
  cell.send(octets(bytes('1b3b'), tlv(0x1c, question('Really?'))));
  expect(await cell.next()).toBe('9b2a1c08a306020105020148');
  expect(events.ussd).toEqual([{ text: 'Sure?', open: true }]);
  phone.cancelUssd();
  expect(await cell.next()).toBe('8b2a');
});

it('acknowledges a notification', async () => {
  const { cell, events } = await paged();
  cell.send(octets(bytes('0b3b'), tlv(0x1c, encodeComponent({ type: 'invoke', id: 5, operation: 61, text: 'News' }))));
  expect(await cell.next()).toBe('8b3a05a203020105');
  expect(events.ussd).toEqual([{ text: 'News', open: false }]);
});
