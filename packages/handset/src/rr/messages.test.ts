import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { decodeMessage } from '../codec/message.js';
import { hex, Reader } from '../codec/octets.js';
import { bytes, check, checkRobust } from '../fixtures/arbitraries.js';
import { encodeChannel, readChannel } from './channel.js';
import { decodeCommonBlock, requestReference } from './common-messages.js';
import { decodeRrCommand } from './dedicated-messages.js';
import { Equipment } from './equipment.js';

const SI3 = '49 061b 0007 09f1070002 c90305 27 4740 e50400 2b2b2b2b';
const PAGING_2 = '55 0622 90 00000001 00000002 1708 9910070000000071 2b';
const PAGING_3 = '4d 0624 00 00000001 00000002 00000003 00000004 2b2b2b';
const EXTENDED = '49 0639 00 28e202 010203 00 0ae202 040506 00 00 2b2b2b2b';
const REJECT = '4d 063a 03 0102030a 0102030a 0102030a 04050614 2b2b2b';
const decode = (block) => decodeCommonBlock(bytes(block));

it('reads system information 3', () => {
  expect(decode(SI3)[0].info).toEqual({
    cellId: 7,
    area: { plmn: { mcc: '901', mnc: '70' }, lac: 2 },
    modernMsc: true,
    attachDetach: true,
    combined: true,
    updateSeconds: 1800,
    radioLinkTimeout: 32,
    newCauses: true,
    maxRetransmissions: 7,
    spread: 12,
    barred: false,
    barredClasses: 1 << 10,
    minimumLevel: 0,
    hysteresis: 4,
    reselectOffset: 0,
  });
});

it('finds every phone in a paging request, with the channel that it needs', () => {
  expect(decode(PAGING_2).map(({ identity, needed }) => [identity.value, needed])).toEqual([
    [1, 1],
    [2, 2],
    ['901700000000017', 0],
  ]);
  expect(decode(PAGING_3).map(({ identity }) => identity.value)).toEqual([1, 2, 3, 4]);
});

it('finds every answer to a channel request', () => {
  expect(decode(EXTENDED)).toMatchObject([
    { type: 'assignment', reference: 0x010203, channel: { kind: 'SDCCH/4', subslot: 1, timeslot: 0, arfcn: 514 } },
    { type: 'assignment', reference: 0x040506, channel: { kind: 'TCH/F', subslot: 0, timeslot: 2, arfcn: 514 } },
  ]);
  expect(decode(REJECT).at(-1)).toEqual({ type: 'refusal', reference: 0x040506, waitSeconds: 20 });
});

it.each([
  ['an empty page', '15 0621 00 01f0 2b'],
  ['a fill frame', '03 03 01 2b'],
  ['a packet downlink assignment', '2d 063f 30 0fe202 010203 00 00'],
])('finds nothing in %s', (_, block) => expect(decode(block)).toEqual([]));

it('quotes a frame as T1, T3 and T2', () => {
  expect(requestReference(0xe5, 1326 * 33 + 52).toString(16)).toBe('e50820');
});

it('gives back any channel', () => {
  const channel = fc.constantFrom(['TCH/F', 0], ['TCH/H', 1], ['SDCCH/4', 3], ['SDCCH/8', 7]).chain(([kind, last]) =>
    fc.record({
      kind: fc.constant(kind),
      subslot: fc.nat(last),
      timeslot: fc.nat(7),
      tsc: fc.nat(7),
    }),
  );
  const carrier = fc.oneof(
    fc.record({ arfcn: fc.nat(1023) }),
    fc.record({ hopping: fc.record({ maio: fc.nat(63), hsn: fc.nat(63) }) }),
  );
  check(
    fc.property(channel, carrier, (slot, where) =>
      expect(readChannel(new Reader(encodeChannel({ ...slot, ...where })))).toEqual({ ...slot, ...where }),
    ),
  );
});

it('throws only Malformed', () => {
  checkRobust(decodeCommonBlock, [SI3, PAGING_2, PAGING_3, EXTENDED, REJECT]);
  const commands = [`062e 0ae202 05 62${'00'.repeat(16)} 6341 03022004`, '0610 0ae202 01', '0635 15', '060d 00'];
  checkRobust((data) => decodeRrCommand(decodeMessage(data)), commands);
});

it('tells of its ciphers in the classmarks', () => {
  const classmarks = (ciphers) => {
    const equipment = new Equipment('seed', ciphers);
    return [equipment.classmark2(1), equipment.classmark3()].map((value) => value && hex(value));
  };
  expect(classmarks([])).toEqual(['4b1910', undefined]);
  expect(classmarks([1, 3])).toEqual(['431912', undefined]);
  expect(classmarks([2, 4])).toEqual(['4b1991', '010000']);
});

it('has an IMEI that passes the Luhn check', () => {
  const doubled = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
  check(
    fc.property(fc.string(), (seed) => {
      const { imei } = new Equipment(seed, []);
      const sum = [...imei].reduce((total, digit, index) => total + (index % 2 ? doubled[digit] : Number(digit)), 0);
      return /^\d{15}$/.test(imei) && sum % 10 === 0;
    }),
  );
});
