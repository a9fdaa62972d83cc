import { range, type SoftBits } from '../coding/bits.js';
import { decodeControl, encodeControl } from '../coding/control.js';
import { deinterleave, FULL_RATE, HALF_RATE, HALF_RATE_FACCH, HL, HU, interleave } from '../coding/interleaving.js';
import { PAYLOAD, type Interleaving } from '../coding/interleaving.js';
import { FILL_FRAME } from '../lapdm/frame.js';
import type { DedicatedUser } from '../radio/dedicated-link.js';
import type { SpeechMode } from '../speech/codecs.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import type { Path } from './path.js';
import { speechCoder, type SpeechCoder } from './speech-coder.js';

/** How a block lies in the bursts that it spans. */
interface Spread {
  readonly bursts: number;
  readonly bits: Interleaving;
  /** The stealing flags for its bits: hu where it has a burst's even bits, and hl where it has the odd ones. */
  readonly flags: Interleaving;
}

const spread = (bursts: number, halves: number, bits: Interleaving): Spread => ({
  bursts,
  bits,
  flags: range(halves).flatMap((index) => [index * PAYLOAD + HU, (bursts - 1 - index) * PAYLOAD + HL]),
});

/** `step` is the number of bursts from one speech frame to the next. */
const FULL = { step: 4, speech: spread(8, 4, FULL_RATE), facch: spread(8, 4, FULL_RATE) };
const HALF = { step: 2, speech: spread(4, 2, HALF_RATE), facch: spread(6, 4, HALF_RATE_FACCH) };
const WINDOW = 8 * PAYLOAD;

/** A traffic channel with its FACCH, which steals from the speech (TS 45.003 3, 4.2 and 4.3). */
export class TrafficChannel {
  readonly #rate: typeof FULL;
  /** The bursts from the present block's first on, and those up to its last. */
  readonly #outgoing = new Uint8Array(WINDOW);
  readonly #incoming = new Int8Array(WINDOW);
  #coder: SpeechCoder | undefined;
  /** At half rate, a FACCH block takes the place of two speech frames. */
  #stealing = false;

  constructor(
    private readonly path: Path,
    private readonly halfRate: boolean,
    private readonly user: DedicatedUser,
  ) {
    this.#rate = halfRate ? HALF : FULL;
  }

  setMode(mode: SpeechMode | undefined): void {
    this.#coder = mode && speechCoder(mode, this.halfRate, () => this.path.strong);
  }

  /** `index` counts the channel's bursts in the multiframe. */
  receive(frame: TdmaFrame, index: number): void {
    const { step, speech, facch } = this.#rate;
    const at = WINDOW - (step - (index % step)) * PAYLOAD;
    if (index % step === 0) this.#incoming.copyWithin(0, step * PAYLOAD).fill(0, at);
    this.#incoming.set(this.path.receive(frame) ?? [], at);
    if (index % step < step - 1) return;

    // The speech frame that ends here began one block ago. A half-rate FACCH block began two ago, in an odd one.
    const even = Math.floor(index / step) % 2 === 1;
    if ((even || !this.halfRate) && this.#flagSum(facch) < 0) {
      const block = decodeControl(this.#read(facch, facch.bits));
      if (block) this.user.block(block);
    } else if (this.#flagSum(speech) > 0) {
      const heard = this.#coder?.decode(this.#read(speech, speech.bits), even);
      if (heard) this.user.hear(heard);
    }
  }

  transmit(frame: TdmaFrame, index: number): void {
    const { step } = this.#rate;
    if (index % step === 0) {
      this.#outgoing.copyWithin(0, step * PAYLOAD).fill(0, WINDOW - step * PAYLOAD);
      this.#begin((index / step) % 2 === 0);
    }
    this.path.transmit(frame, this.#outgoing, index % step);
  }

  /** In place of `transmit`, for a burst that goes to something else. What is said meanwhile is lost. */
  skip(index: number): void {
    if (this.#coder && index % this.#rate.step === 0) this.user.talk(this.#coder.frameBits(false));
  }

  #begin(even: boolean): void {
    const { speech, facch } = this.#rate;
    const coder = this.#coder;
    // A frame that is stolen has been spoken all the same.
    const spoken = coder && this.user.talk(coder.frameBits(even));
    const stolen = this.#stealing;
    const block = even || !this.halfRate ? (this.user.nextBlock() ?? (coder ? undefined : FILL_FRAME)) : undefined;
    this.#stealing = this.halfRate && block !== undefined;
    if (block) {
      interleave(encodeControl(block), facch.bits, this.#outgoing);
      for (const flag of facch.flags) this.#outgoing[flag] = 1;
    } else if (spoken && !stolen) interleave(coder.encode(spoken, even), speech.bits, this.#outgoing);
  }

  #read({ bursts }: Spread, places: Interleaving): SoftBits {
    return deinterleave(this.#incoming.subarray(WINDOW - bursts * PAYLOAD), places);
  }

  /** Negative if the block was stolen, and 0 if nothing came. */
  #flagSum(block: Spread): number {
    return this.#read(block, block.flags).reduce((sum, flag) => sum + flag, 0);
  }
}
