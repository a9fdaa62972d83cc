import { field, fields, type BitArray } from '../codec/bit-array.js';
import { same } from '../codec/octets.js';

/** What a phone says in place of sound. The network relays frames without decoding them, so any bits will do. */
export interface Stamp {
  /** Who speaks, in 16 bits. 0 is silence. */
  readonly voice: number;
  /** Counts the speaker's frames, modulo `SEQUENCES`. */
  readonly sequence: number;
  /** When it was spoken, in milliseconds modulo `TIMES`. */
  readonly time: number;
}

export const SEQUENCES = 1 << 16;
export const TIMES = 1 << 24;
const HEADER = 56;

/** Fills a frame with the stamp and with bits that follow from it, so that damage to any bit shows. */
export function stampFrame({ voice, sequence, time }: Stamp, length: number): BitArray {
  const frame = new Uint8Array(length);
  frame.set(fields([voice, 16], [sequence, 16], [time, 24]));
  let state = Math.imul((voice << 16) | sequence, 0x9e3779b1) ^ Math.imul(time + 1, 0x85ebca6b);
  for (let at = HEADER; at < length; at++) {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + at) | 0;
    frame[at] = state >>> 31;
  }
  return frame;
}

/** Undefined for a frame that no phone has sent like this. */
export function readStamp(frame: BitArray): Stamp | undefined {
  const stamp = { voice: field(frame, 0, 16), sequence: field(frame, 16, 16), time: field(frame, 32, 24) };
  return same(frame, stampFrame(stamp, frame.length)) ? stamp : undefined;
}
