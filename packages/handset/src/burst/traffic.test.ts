import { describe, expect, it } from '@jest/globals';
import { octets } from '../codec/octets.js';
import { AFS } from '../coding/amr.js';
import { range, soften } from '../coding/bits.js';
import { PAYLOAD } from '../coding/interleaving.js';
import { readStamp, stampFrame } from '../speech/stamp.js';
import { speechCoder } from './speech-coder.js';
import { TrafficChannel } from './traffic.js';

const BLOCK = Uint8Array.from(range(23));

/**
 * Speaks ten frames on a channel that hears its own bursts. The FACCH has a block in place of the fifth. At half rate, a
 * downlink FACCH begins a frame later than one of the uplink (TS 45.002 table 1), so the receiver counts from one on.
 */
function loop(halfRate, codec) {
  const [heard, blocks] = [[], []];
  let [burst, spoken] = [undefined, 0];
  const path = {
    transmit: (_, bursts, index) => (burst = soften(bursts.subarray(index * PAYLOAD, (index + 1) * PAYLOAD))),
    receive: () => burst,
  };
  const channel = new TrafficChannel(path, halfRate, {
    talk: (bits) => stampFrame({ voice: 1, sequence: spoken++, time: 0 }, bits),
    hear: (frame) => heard.push(readStamp(frame)?.sequence),
    nextBlock: () => (spoken === 5 ? BLOCK : undefined),
    block: (block) => blocks.push(block),
  });
  channel.setMode({ codec });
  const step = halfRate ? 2 : 4;
  for (const count of range(11 * step)) {
    channel.transmit(undefined, count % (6 * step));
    channel.receive(undefined, (count + step) % (6 * step));
  }
  return { heard, blocks };
}

describe('the FACCH', () => {
  it.each(['FR', 'EFR'])('steals one frame of %s', (codec) => {
    expect(loop(false, codec)).toEqual({ heard: [0, 1, 2, 3, 5, 6, 7, 8, 9], blocks: [BLOCK] });
  });

  it('steals two frames at half rate', () => {
    expect(loop(true, 'HR')).toEqual({ heard: [0, 1, 2, 3, 6, 7, 8, 9], blocks: [BLOCK] });
  });
});

it('speaks on while its bursts are skipped, so that the listener counts the loss', () => {
  let spoken = 0;
  const channel = new TrafficChannel(undefined, false, { talk: () => spoken++ });
  channel.setMode({ codec: 'FR' });
  for (const index of range(24)) channel.skip(index);
  expect(spoken).toBe(6);
});

describe('AMR', () => {
  const mode = { codec: 'AMR', activeSet: [0, 4, 7], initial: 0 };
  const frame = (bits) => stampFrame({ voice: 1, sequence: 0, time: 0 }, bits);
  const fromStation = (signal, index, bits) =>
    soften(octets(AFS.signals[signal], AFS.modes[index].encode(frame(bits))));
  const signalOf = (coded) => AFS.signals.findIndex((signal) => signal.every((bit, at) => bit === coded[at]));

  it('follows the mode that the station indicates, and obeys its command from the next indication on', () => {
    const coder = speechCoder(mode, false, () => true);
    expect(coder.decode(fromStation(1, 4, 148), false)).toEqual(frame(148));
    expect(coder.decode(fromStation(2, 4, 148), true)).toEqual(frame(148));
    expect([coder.frameBits(false), coder.frameBits(true)]).toEqual([95, 244]);
    expect(signalOf(coder.encode(frame(244), true))).toBe(2);
  });

  it('asks for the best mode on a strong signal, and else for the most robust', () => {
    const request = (strong) => signalOf(speechCoder(mode, false, () => strong).encode(frame(95), false));
    expect([request(true), request(false)]).toEqual([2, 0]);
  });
});
