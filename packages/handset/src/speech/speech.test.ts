import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { hex } from '../codec/octets.js';
import { bytes, check } from '../fixtures/arbitraries.js';
import { AMR_FRAME_BITS, FRAME_BITS, fromPayload, toPayload } from './codecs.js';
import { Meter } from './meter.js';
import { readStamp, SEQUENCES, stampFrame, TIMES } from './stamp.js';
import { Voice } from './voice.js';

const stamps = fc.record({ voice: fc.nat(0xffff), sequence: fc.nat(SEQUENCES - 1), time: fc.nat(TIMES - 1) });
const lengths = fc.constantFrom(...Object.values(FRAME_BITS), ...AMR_FRAME_BITS);

describe('a stamp', () => {
  it('fits the frame of every codec', () => {
    check(
      fc.property(stamps, lengths, (stamp, bits) => void expect(readStamp(stampFrame(stamp, bits))).toEqual(stamp)),
    );
  });

  it('is lost with any one bit', () => {
    const isLost = (stamp, bits, at) => {
      const frame = stampFrame(stamp, bits);
      frame[at % bits] ^= 1;
      return readStamp(frame) === undefined;
    };
    check(fc.property(stamps, lengths, fc.nat(), isLost));
  });
});

describe('an RTP payload', () => {
  it.each([
    ['FR', 260, `df${'ff'.repeat(32)}`],
    ['EFR', 244, `cf${'ff'.repeat(30)}`],
    ['HR', 112, `00${'ff'.repeat(14)}`],
    ['AMR', 95, `0004${'ff'.repeat(11)}fe`],
    ['AMR', 244, `703c${'ff'.repeat(30)}f0`],
  ])('of %s holds %d bits', (codec, bits, payload) => {
    const frame = new Uint8Array(bits).fill(1);
    expect(hex(toPayload(codec, frame))).toBe(payload);
    expect(fromPayload(codec, bytes(payload))).toEqual(frame);
  });

  it.each([
    ['of another codec', 'FR', `cf${'ff'.repeat(32)}`],
    ['that is cut short', 'FR', `df${'ff'.repeat(31)}`],
    ['that is marked as bad', 'AMR', `0000${'ff'.repeat(12)}`],
    ['for comfort noise', 'AMR', `0044${'ff'.repeat(5)}`],
  ])('%s holds no speech', (_, codec, payload) => {
    expect(fromPayload(codec, bytes(payload))).toBeUndefined();
  });
});

describe('a meter', () => {
  /** Each frame is spoken 20 ms after the one before, and given as its number and its delay. */
  function hear(frames, { meter = new Meter(100), voice = 7, first = 0 } = {}) {
    for (const [index, delay] of frames) {
      const time = 20 * index;
      meter.heard({ voice, sequence: (first + index) % SEQUENCES, time }, time + delay);
    }
    return meter;
  }

  it('tells loss, delay, jitter and the longest gap', () => {
    const meter = hear([
      [0, 100],
      [1, 104],
      [5, 100],
      [6, 108],
    ]);
    meter.damaged();
    expect(meter.read(228)).toEqual({
      voice: 7,
      received: 4,
      lost: 3,
      damaged: 1,
      delay: 103,
      jitter: 16 / 3,
      longestGap: 56,
    });
  });

  it('counts a gap that has not ended', () => {
    expect(hear([[0, 100]]).read(1100).longestGap).toBe(980);
  });

  it('takes neither a repeated nor an overtaken frame, also where the numbers start over', () => {
    const frames = [0, 2, 2, 1, 3].map((index) => [index, 100]);
    expect(hear(frames, { first: SEQUENCES - 2 }).read(160)).toMatchObject({ received: 3, lost: 1 });
  });

  it('begins anew with another speaker', () => {
    const meter = hear([[9, 100]], { meter: hear([[0, 100]]), voice: 8 });
    expect(meter.read(280)).toMatchObject({ voice: 8, received: 1, lost: 0 });
  });
});

it('speaks and listens only in a call', () => {
  const [alice, bob] = [new Voice('901700000000001'), new Voice('901700000000002')];
  const say = () => bob.hear(alice.talk(260));
  bob.connect(true);
  say();
  expect([alice.audio.sent, bob.audio.heard]).toMatchObject([0, { received: 0, damaged: 0 }]);

  alice.connect(true);
  say();
  bob.hear(new Uint8Array(260).fill(1));
  expect([alice.audio.sent, bob.audio.heard]).toMatchObject([1, { voice: alice.audio.voice, received: 1, damaged: 1 }]);
  expect(alice.audio.voice).not.toBe(bob.audio.voice);

  bob.connect(false);
  say();
  expect(bob.audio.heard.received).toBe(0);
});
