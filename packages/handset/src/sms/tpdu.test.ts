import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { bytes, check, checkRobust, gsmText, octet, phoneNumber } from '../fixtures/arbitraries.js';
import { Reassembly, splitText } from './concatenation.js';
import { decodeRpdu, encodeRpdu } from './relay.js';
import { decodeTpdu, encodeTpdu } from './tpdu.js';

const DELIVER = '44 04810110 00 00 622112110000 4a 09 0500032a0101 9069';
const SUBMIT = '19 07 04810110 00 08 62211211000000 02 0416';
const submit = (userData) => ({
  type: 'submit',
  reference: 1,
  to: '1001',
  protocolId: 0,
  statusReport: false,
  userData,
});

describe('a TPDU', () => {
  const header = fc.array(fc.record({ id: octet, value: fc.uint8Array({ maxLength: 6 }) }), { maxLength: 3 });
  const userData = fc.oneof(
    fc.record({
      codingScheme: fc.constantFrom(0, 0x11, 0xc0, 0xf1),
      header,
      content: fc.uint8Array({ max: 127, maxLength: 130, size: 'max' }),
    }),
    fc.record({
      codingScheme: fc.constantFrom(4, 8, 0xe0, 0xf5),
      header,
      content: fc.uint8Array({ maxLength: 114, size: 'max' }),
    }),
  );
  const time = fc.integer({ min: 946_684_800, max: 4_102_444_799 }).map((seconds) => new Date(seconds * 1000));
  const type = (name) => fc.constant(name);
  const tpdu = fc.oneof(
    fc.record({
      type: type('submit'),
      reference: octet,
      to: phoneNumber,
      protocolId: octet,
      statusReport: fc.boolean(),
      validity: fc.option(octet, { nil: undefined }),
      userData,
    }),
    fc.record({
      type: type('deliver'),
      from: fc.oneof(phoneNumber, fc.stringMatching(/^[A-Z][ a-z]{0,10}$/)),
      protocolId: octet,
      sentAt: time,
      userData,
    }),
    fc.record({
      type: type('status-report'),
      reference: octet,
      to: phoneNumber,
      sentAt: time,
      dischargedAt: time,
      status: octet,
    }),
  );

  it('comes back as it went', () => {
    check(
      fc.property(tpdu, (value) =>
        expect(decodeTpdu(encodeTpdu(value), value.type === 'submit' ? 'uplink' : 'downlink')).toEqual(value),
      ),
    );
  });

  it('is laid out as TS 23.040 says', () => {
    expect(hex(encodeTpdu(submit(splitText('hello', 0)[0])))).toBe('010104810110000005e8329bfd06');
    const { from, sentAt, userData: data } = decodeTpdu(bytes(DELIVER), 'downlink');
    expect([from, sentAt.toISOString(), new Reassembly().add(from, data)]).toEqual([
      '1001',
      '2026-12-21T17:00:00.000Z',
      'Hi',
    ]);
    expect(hex(decodeTpdu(bytes(SUBMIT), 'uplink').userData.content)).toBe('0416');
  });

  it('holds no more than 140 octets', () => {
    expect(() => encodeTpdu(submit({ codingScheme: 4, header: [], content: new Uint8Array(141) }))).toThrow(
      /holds 140 octets/,
    );
  });

  it('throws only Malformed', () => {
    checkRobust(
      (data) => new Reassembly().add('', decodeTpdu(data, 'downlink').userData ?? splitText('', 0)[0]),
      [DELIVER],
    );
    checkRobust((data) => decodeTpdu(data, 'uplink'), [SUBMIT]);
  });
});

describe('a long text', () => {
  it.each([
    ['a', 160, 1],
    ['a', 161, 2],
    ['a', 307, 3],
    ['€', 80, 1],
    ['€', 153, 3],
    ['ж', 70, 1],
    ['ж', 71, 2],
    ['📶', 67, 3],
  ])('of %s × %d has %d parts', (character, count, parts) => {
    expect(splitText(character.repeat(count), 0)).toHaveLength(parts);
  });

  it('is whole again once its last part has come, in any order', () => {
    const text = fc.oneof(gsmText(600), fc.string({ unit: 'binary', maxLength: 200, size: 'max' }));
    const shuffled = text.chain((value) => {
      const parts = splitText(value, 7).map((part) => decodeTpdu(encodeTpdu(submit(part)), 'uplink').userData);
      return fc.tuple(fc.constant(value), fc.shuffledSubarray(parts, { minLength: parts.length }));
    });
    check(
      fc.property(shuffled, ([value, parts]) => {
        const reassembly = new Reassembly();
        expect(parts.map((part) => reassembly.add('1001', part))).toEqual([...Array(parts.length - 1), value]);
      }),
    );
  });

  it("is not mixed with another sender's", () => {
    const [first, second] = splitText('a'.repeat(200), 7);
    const reassembly = new Reassembly();
    expect([reassembly.add('1', first), reassembly.add('1', first), reassembly.add('2', second)]).toEqual([
      ...Array(3),
    ]);
  });

  it('has at most 255 parts', () => {
    expect(() => splitText('a'.repeat(153 * 255 + 1), 0)).toThrow(/needs 256 short messages/);
  });
});

it('a relay message comes back as it went', () => {
  const rpdu = fc.oneof(
    fc.record({ type: fc.constant('data'), reference: octet, serviceCentre: phoneNumber, tpdu: fc.uint8Array() }),
    fc.record({ type: fc.constant('ack'), reference: octet }),
    fc.record({ type: fc.constant('error'), reference: octet, cause: fc.nat(127) }),
  );
  check(
    fc.property(rpdu, fc.constantFrom('uplink', 'downlink'), (value, way) =>
      expect(decodeRpdu(encodeRpdu(value, way), way)).toEqual(value),
    ),
  );
  checkRobust((data) => decodeRpdu(data, 'downlink'), ['012a 03910000 00 020400', '052a 0115']);
});
