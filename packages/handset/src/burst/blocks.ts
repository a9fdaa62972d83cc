import type { BitArray } from '../codec/bit-array.js';
import type { Octets } from '../codec/octets.js';
import type { SoftBits } from '../coding/bits.js';
import { PAYLOAD } from '../coding/interleaving.js';
import { encodeRadioBlock } from '../coding/radio-block.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import type { Path } from './path.js';

/** Collects the four bursts of each block of a channel, and hands them on if any came. */
export class BlockReceiver {
  readonly #bursts = new Int8Array(4 * PAYLOAD);
  #count = 0;

  constructor(
    private readonly path: Path,
    private readonly complete: (bursts: SoftBits, whole: boolean, last: TdmaFrame) => void,
  ) {}

  /** `index` is the frame's place in its block, if it has one. */
  step(frame: TdmaFrame, index: number | undefined): void {
    if (index === undefined) return;
    if (index === 0) {
      this.#bursts.fill(0);
      this.#count = 0;
    }
    const payload = this.path.receive(frame);
    if (payload) {
      this.#bursts.set(payload, index * PAYLOAD);
      this.#count++;
    }
    if (index === 3 && this.#count > 0) this.complete(this.#bursts, this.#count === 4, frame);
  }
}

/** Asks for a block when its first frame comes, and sends its four bursts. */
export class BlockSender {
  #bursts: BitArray | undefined;

  constructor(
    private readonly path: Path,
    private readonly next: (frame: number) => Octets | undefined,
  ) {}

  get busy(): boolean {
    return this.#bursts !== undefined;
  }

  step(frame: TdmaFrame, index: number | undefined): void {
    if (index === undefined) return;
    if (index === 0) {
      const block = this.next(frame.number);
      this.#bursts = block && encodeRadioBlock(block);
    }
    if (this.#bursts) this.path.transmit(frame, this.#bursts, index);
    if (index === 3) this.#bursts = undefined;
  }
}
