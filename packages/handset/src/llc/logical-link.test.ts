import { expect, test } from '@jest/globals';
import { hex, octets } from '../codec/octets.js';
import { bytes, checkRobust } from '../fixtures/arbitraries.js';
import { declineCompression } from '../sndcp/negotiation.js';
import { decodeLlc, encodeLlc, Unnumbered } from './frame.js';
import { LogicalLink } from './logical-link.js';

/** From osmo-sgsn 1.9. */
const IDENTITY_REQUEST = '41c001 081502 de8e9a';
const XID = hex(
  encodeLlc(
    { format: 'U', sapi: 3, code: Unnumbered.XID, command: true, pollFinal: true, info: bytes('0100 1601f4 1a05df') },
    'network',
  ),
);

function scene() {
  const [sent, received] = [[], []];
  const link = new LogicalLink({
    transmit: (frame) => sent.push(decodeLlc(frame, 'phone')),
    received: (sapi, info) => received.push(`${sapi} ${hex(info)}`),
    negotiate: declineCompression,
  });
  const fromNetwork = (frame) => link.receive(encodeLlc(frame, 'network'));
  return {
    link,
    sent,
    received,
    data: (sequence, info, ciphered = false) =>
      fromNetwork({ format: 'UI', sapi: 1, sequence, ciphered, info: bytes(info) }),
    command: (code, info = '') =>
      fromNetwork({ format: 'U', sapi: 3, code, command: true, pollFinal: true, info: bytes(info) }),
  };
}

test("the SGSN's frame is delivered, and not with a bit changed", () => {
  const { link, received } = scene();
  expect(() => link.receive(bytes(IDENTITY_REQUEST.replace('02', '03')))).toThrow('its checksum is wrong');
  link.receive(bytes(IDENTITY_REQUEST));
  expect(received).toEqual(['1 081502']);
});

test('a frame has the checksum that the SGSN accepted', () => {
  const info = bytes('080102550071000008091010000000002009f107fffeff063447402b0040');
  expect(hex(encodeLlc({ format: 'UI', sapi: 1, sequence: 0, ciphered: false, info }))).toBe(
    `01c001${hex(info)}f89cde`,
  );
});

test('each SAPI counts its own frames, up to 511', () => {
  const { link, sent } = scene();
  for (let count = 0; count < 513; count++) link.send(3, octets());
  link.send(1, octets());
  expect(sent.slice(-3).map(({ sequence }) => sequence)).toEqual([511, 0, 0]);
});

test('a copy is dropped, but not what an SGSN sends that has begun to count again', () => {
  const { data, received } = scene();
  data(0, '081502');
  data(0, '081502');
  data(0, '8a47');
  expect(received).toEqual(['1 081502', '1 8a47']);
});

test("the PCU's filler is no fault, and a ciphered frame is", () => {
  const { link, data, received } = scene();
  link.receive(bytes('43c001 2b2b2b'));
  expect(() => data(0, '081502', true)).toThrow('the phone has no GEA');
  expect(received).toEqual([]);
});

test('XID sets the size of frames, and a reset takes that back', () => {
  const { link, command, sent } = scene();
  command(Unnumbered.XID, '0100 1600c8 1a05df');
  expect([link.maxInfo(3), hex(sent[0].info), sent[0].command]).toEqual([200, '01001600c8', false]);
  expect(() => command(Unnumbered.XID, '160003')).toThrow('N201-U must be from 140 to 1520, and is 3');
  command(Unnumbered.XID, '30');
  expect(link.maxInfo(3)).toBe(500);
});

test('acknowledged operation is declined', () => {
  const { command, sent } = scene();
  command(Unnumbered.SABM);
  expect(sent).toMatchObject([{ code: Unnumbered.DM, pollFinal: true }]);
});

test('damaged frames are malformed, and nothing worse', () => {
  checkRobust((data) => scene().link.receive(data), [IDENTITY_REQUEST, XID]);
});
