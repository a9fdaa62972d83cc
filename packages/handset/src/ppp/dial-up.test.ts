// The test plays the terminal, and a stand-in is the context.
import { EventEmitter } from 'node:events';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { hex, octets, uint } from '../codec/octets.js';
import { HandsetError } from '../errors.js';
import { bytes, check, damaged } from '../fixtures/arbitraries.js';
import { DialUp } from './dial-up.js';
import { decodeFrame, Deframer, encodeFrame } from './framing.js';

const ADDRESS_REQUEST = '8021 01 01 0010 030600000000 810600000000';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const frameOf = (data) => encodeFrame({ protocol: (data[0] << 8) | data[1], information: data.subarray(2) });
const plain = (...frames) => frames.map((frame) => frame.replaceAll(' ', ''));

function scene() {
  const context = Object.assign(new EventEmitter(), {
    ipv4: '100.97.6.2',
    nameServers: ['100.97.6.1'],
    send: jest.fn(),
    deactivate: jest.fn(),
  });
  const [written, deframer] = [[], new Deframer()];
  const user = {
    write: (data) => written.push(...deframer.push(data).map(decodeFrame)),
    activate: jest.fn(async () => context),
    ended: jest.fn(),
    log() {},
  };
  const dialUp = new DialUp(user);
  const answers = () =>
    written.splice(0).map(({ protocol, information }) => hex(octets(uint(protocol, 2), information)));
  const say = async (frame) => {
    dialUp.receive(frameOf(bytes(frame)));
    await jest.advanceTimersByTimeAsync(0);
    return answers();
  };
  return { context, user, dialUp, say, answers };
}

/** With a terminal that prefers PAP, and has given the user "u" and the password "p". */
async function authenticated() {
  const all = scene();
  await all.say('c021 01 01 0004');
  await all.say('c021 03 01 0008 0304c023');
  await all.say('c021 02 02 0008 0304c023');
  expect(await all.say('c023 01 07 0008 0175 0170')).toEqual(plain('c023 02 07 0005 00'));
  return all;
}

async function online() {
  const all = await authenticated();
  all.offer = await all.say(ADDRESS_REQUEST);
  await all.say('8021 02 01 000a 0306c0000008');
  await all.say('8021 01 02 000a 030664610602');
  return all;
}

test('a frame has the checksum of RFC 1662, and survives being cut anywhere', () => {
  expect(hex(frameOf(bytes('c021 01 01 0004')))).toBe('7eff7d23c0217d217d217d207d24d1b57e');
  check(
    fc.property(fc.uint8Array({ maxLength: 100 }), fc.nat(100), (information, at) => {
      const [stream, deframer] = [encodeFrame({ protocol: 0x21, information }), new Deframer()];
      const frames = [stream.subarray(0, at), stream.subarray(at)].flatMap((part) => deframer.push(part));
      expect(frames.map(decodeFrame)).toEqual([{ protocol: 0x21, information }]);
    }),
  );
});

test('it asks for CHAP, rejects an option that it does not know, and passes both halves of the proof on', async () => {
  const { say, user } = scene();
  expect(await say('c021 01 01 0007 0d0306')).toEqual(plain('c021 01 01 0009 0305c22305', 'c021 04 01 0007 0d0306'));
  await say('c021 01 02 0004');
  const [challenge] = await say('c021 02 01 0009 0305c22305');
  expect(await say('c223 02 01 0007 01ff 75')).toEqual(plain('c223 03 01 0004'));
  await say(ADDRESS_REQUEST);
  expect(user.activate.mock.calls[0][0].map(({ packet }) => hex(packet))).toEqual([
    challenge.slice(4),
    '0201000701ff75',
  ]);
});

test("the terminal is offered the context's address and name server, and then packets pass both ways", async () => {
  const { offer, context, say, answers } = await online();
  expect(offer.at(-1)).toBe(plain('8021 03 01 0010 030664610602 810664610601')[0]);
  await say('0021 45aa');
  context.emit('packet', bytes('45bb'));
  expect([hex(context.send.mock.calls[0][0]), answers()]).toEqual(['45aa', ['002145bb']]);
  expect(await say('8057 01010004')).toEqual(plain('c021 08 00 000a 8057 01010004'));
});

test('no context is asked for before the terminal has said who it is', async () => {
  const { say, user } = scene();
  await say('c021 01 01 0004');
  await say('c021 02 01 0009 0305c22305');
  expect([await say(ADDRESS_REQUEST), user.activate.mock.calls]).toEqual([[], []]);
});

test('a terminal that hangs up ends the context', async () => {
  const { say, context, user } = await online();
  expect(await say('c021 05 09 0004')).toEqual(plain('c021 06 09 0004'));
  expect([context.deactivate.mock.calls.length, user.ended.mock.calls]).toEqual([1, [['the terminal has hung up']]]);
});

test('a refused context ends the link with its cause, even if the terminal does not answer', async () => {
  const { say, user } = await authenticated();
  user.activate.mockRejectedValue(new HandsetError('rejected', 'no such APN'));
  expect(await say(ADDRESS_REQUEST)).toEqual(plain('c021 05 00 0004'));
  jest.advanceTimersByTime(3000);
  expect(user.ended.mock.calls).toEqual([['no such APN']]);
});

test('damaged packets throw nothing', async () => {
  const { dialUp, user } = await online();
  const samples = ['c021 09 01 0008 00000001', 'c023 01 07 0008 0175 0170', ADDRESS_REQUEST];
  check(fc.property(damaged(samples), (data) => dialUp.receive(frameOf(data))));
  expect(user.ended.mock.calls.length).toBeLessThan(2);
});
