import type { Octets } from '../codec/octets.js';
import { decodePacketBlock } from '../coding/radio-block.js';
import { HandsetError } from '../errors.js';
import { framesBetween, HYPERFRAME } from '../radio/frame-clock.js';
import { PACKET_BLOCK_SIZES, type BlockListener, type PacketChannel } from '../radio/link.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import { BlockReceiver, BlockSender } from './blocks.js';
import { pdtch } from './multiframe.js';
import type { Path } from './path.js';

/** A phone's stay on a PDCH of the burst radio. */
export class BurstPacket implements PacketChannel {
  readonly #receiver: BlockReceiver;
  readonly #sender: BlockSender;
  /** By their first frames. */
  readonly #due = new Map<number, Octets>();
  #closed = false;

  /** `resume` has the link call `step` again. */
  constructor(
    path: Path,
    listener: BlockListener,
    private readonly resume: () => void,
  ) {
    this.#sender = new BlockSender(path, (frame) => this.#due.get(frame));
    this.#receiver = new BlockReceiver(path, (bursts, _, { number }) => {
      const block = decodePacketBlock(bursts);
      if (block) listener(block, number - 3);
    });
  }

  get over(): boolean {
    return this.#closed && this.#due.size === 0 && !this.#sender.busy;
  }

  step(frame: TdmaFrame): void {
    const index = pdtch(frame.number);
    this.#sender.step(frame, index);
    for (const start of this.#due.keys()) if (framesBetween(frame.number, start) <= 0) this.#due.delete(start);
    if (!this.#closed) this.#receiver.step(frame, index);
  }

  send(frame: number, data: Octets): void {
    if (!PACKET_BLOCK_SIZES.includes(data.length))
      throw new HandsetError('invalid', `no coding scheme has blocks of ${data.length} octets`);
    this.#due.set(frame % HYPERFRAME, data);
    this.resume();
  }

  close(): void {
    this.#closed = true;
  }
}
