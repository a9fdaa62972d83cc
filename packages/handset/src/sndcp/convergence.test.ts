import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { bytes, check, checkRobust } from '../fixtures/arbitraries.js';
import { Convergence, nsapiOf } from './convergence.js';
import { declineCompression } from './negotiation.js';

test('segments have the headers of TS 44.065 7.2', () => {
  const sender = new Convergence(5);
  const pdus = [bytes('aa'), bytes('a1a2a3a4a5a6')].flatMap((packet) => sender.segment(packet, 6));
  expect(pdus.map(hex)).toEqual(['65000000aa', '75000001a1a2', '351001a3a4a5', '252001a6']);
  expect(pdus.map(nsapiOf)).toEqual([5, 5, 5, 5]);
});

test('a packet is put together from its segments in any order', () => {
  const packet = fc.uint8Array({ minLength: 1, maxLength: 1500, size: 'max' });
  check(
    fc.property(packet, fc.integer({ min: 140, max: 1520 }), fc.nat(), (sent, size, turn) => {
      const pdus = new Convergence(5).segment(sent, size);
      const receiver = new Convergence(5);
      const results = pdus.map((_, index) => receiver.reassemble(pdus[(index + turn) % pdus.length]));
      expect(results.map((each) => each && hex(each))).toEqual([...Array(pdus.length - 1), hex(sent)]);
      expect(pdus.filter(({ length }) => length > size)).toEqual([]);
    }),
    100,
  );
});

test('a packet that lacks a segment is lost, and spoils no other', () => {
  const [sender, receiver] = [new Convergence(5), new Convergence(5)];
  const [first, second] = ['a1a2a3', 'b1b2b3'].map((packet) => sender.segment(bytes(packet), 6));
  const results = [first[0], second[1], second[0]].map((pdu) => receiver.reassemble(pdu));
  expect(results.map((each) => each && hex(each))).toEqual([undefined, undefined, 'b1b2b3']);
});

test('compression is declined entity by entity, and refused if it is used all the same', () => {
  // Version 0, V.42 bis as entity 1, and RFC 1144 as entity 0.
  const proposal = '000100 010a 81 00 07 10 0020 03 0800 14 0207 80 00 04 12 0020 0f';
  expect(hex(declineCompression(bytes(proposal)))).toBe('000100' + '010401020000' + '020400020000');
  expect(() => new Convergence(5).reassemble(bytes('65100000aa'))).toThrow('it is compressed');
  checkRobust(declineCompression, [proposal]);
});
