import type { Keys } from '../ciphers/a5.js';
import type { BitArray } from '../codec/bit-array.js';
import type { Octets } from '../codec/octets.js';
import type { SpeechMode } from '../speech/codecs.js';

export type ChannelKind = 'TCH/F' | 'TCH/H' | 'SDCCH/4' | 'SDCCH/8';

/** The downlink since the last report. */
export interface Measurement {
  /** In dBm. */
  readonly level: number;
  /** The share of bits that came wrong. */
  readonly errorRate: number;
}

/** What layer 1 asks of the layers above on a dedicated channel. It pulls each block when it can send one. */
export interface DedicatedUser {
  /** A block of the SDCCH or the FACCH. */
  block(data: Octets): void;
  nextBlock(): Octets | undefined;
  /** A block of the SACCH, with its layer 1 header. */
  slowBlock(data: Octets): void;
  /** There is no measurement if no burst has come. */
  nextSlowBlock(measurement: Measurement | undefined): Octets;
  /** A block has come whole and strong, and still made no sense. */
  garbled(): void;
  hear(frame: BitArray): void;
  talk(bits: number): BitArray;
}

/** A phone's layer 1 on one dedicated channel. */
export interface DedicatedLink {
  /** The user may have a `nextBlock`. */
  wake(): void;
  /** Undefined for signalling alone. */
  setMode(mode: SpeechMode | undefined): void;
  /** Uses A5/`algorithm` from now on. False if it cannot. */
  cipher(algorithm: number, keys: Keys | undefined): boolean;
  /** While there is a handover reference, the phone sends access bursts with it and nothing else. */
  access(reference: number | undefined): void;
  close(): void;
}
