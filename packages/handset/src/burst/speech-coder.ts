import type { BitArray } from '../codec/bit-array.js';
import { octets } from '../codec/octets.js';
import { AFS, AHS, type AmrCoding } from '../coding/amr.js';
import { closest, type SoftBits } from '../coding/bits.js';
import { EFR, FR, HR } from '../coding/speech.js';
import { AMR_FRAME_BITS, FRAME_BITS, type SpeechMode } from '../speech/codecs.js';

/** Codes one channel's speech. `even` is whether a block is the first, third or fifth of its multiframe. */
export interface SpeechCoder {
  /** Of the next frame to send. */
  frameBits(even: boolean): number;
  encode(frame: BitArray, even: boolean): BitArray;
  decode(coded: SoftBits, even: boolean): BitArray | undefined;
}

/**
 * TS 45.009 3.2: a frame tells in turn its own mode, and the one that is wanted in the other direction. The phone
 * obeys the station's command, and asks for the best mode as long as the signal is strong.
 */
class AmrCoder implements SpeechCoder {
  #uplink: number;
  #commanded: number;
  #downlink: number;

  constructor(
    private readonly coding: AmrCoding,
    private readonly mode: SpeechMode,
    private readonly isStrong: () => boolean,
  ) {
    this.#uplink = this.#commanded = this.#downlink = mode.initial;
  }

  frameBits(even: boolean): number {
    return AMR_FRAME_BITS[this.mode.activeSet[even ? this.#commanded : this.#uplink] ?? 0] ?? 0;
  }

  encode(frame: BitArray, even: boolean): BitArray {
    const { activeSet } = this.mode;
    const { signals, modes } = this.coding;
    if (even) this.#uplink = this.#commanded;
    const signal = even ? this.#uplink : this.isStrong() ? activeSet.length - 1 : 0;
    return octets(signals[signal] ?? [], modes[activeSet[this.#uplink] ?? 0]?.encode(frame) ?? []);
  }

  decode(coded: SoftBits, even: boolean): BitArray | undefined {
    const { signals, modes } = this.coding;
    const signal = closest(signals.slice(0, this.mode.activeSet.length), coded);
    if (!even) this.#downlink = signal;
    const frame = modes[this.mode.activeSet[this.#downlink] ?? 0]?.decode(coded.subarray(signals[0]?.length));
    if (frame && even) this.#commanded = signal;
    return frame;
  }
}

export function speechCoder(mode: SpeechMode, halfRate: boolean, isStrong: () => boolean): SpeechCoder {
  const { codec } = mode;
  if (codec === 'AMR') return new AmrCoder(halfRate ? AHS : AFS, mode, isStrong);
  return { ...{ FR, EFR, HR }[codec], frameBits: () => FRAME_BITS[codec] };
}
