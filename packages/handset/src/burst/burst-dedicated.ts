import { keystreamOf, type Keys } from '../ciphers/a5.js';
import type { BitArray } from '../codec/bit-array.js';
import type { Octets } from '../codec/octets.js';
import { encodeAccess } from '../coding/control.js';
import { decodeSignallingBlock } from '../coding/radio-block.js';
import { FILL_FRAME } from '../lapdm/frame.js';
import type { DedicatedLink, DedicatedUser } from '../radio/dedicated-link.js';
import type { Tuning } from '../radio/link.js';
import type { SpeechMode } from '../speech/codecs.js';
import type { TdmaFrame } from '../transceiver/tdma-frame.js';
import { BlockReceiver, BlockSender } from './blocks.js';
import { sacch, sdcch, traffic, type Schedules } from './multiframe.js';
import type { Path } from './path.js';
import { TrafficChannel } from './traffic.js';

/** A logical channel in both directions. */
interface Lane {
  readonly schedules: Schedules;
  receive(frame: TdmaFrame, index: number): void;
  transmit(frame: TdmaFrame, index: number): void;
}

/** A dedicated channel on the burst radio: a main channel and its SACCH. */
export class BurstDedicated implements DedicatedLink {
  over = false;
  readonly #main: Lane;
  readonly #lanes: readonly Lane[];
  readonly #traffic: TrafficChannel | undefined;
  #access: BitArray | undefined;

  constructor(
    private readonly path: Path,
    tuning: Tuning,
    private readonly bsic: number,
    private readonly user: DedicatedUser,
  ) {
    if (tuning.kind.startsWith('TCH')) {
      const channel = (this.#traffic = new TrafficChannel(path, tuning.kind === 'TCH/H', user));
      this.#main = {
        schedules: { downlink: traffic(tuning), uplink: traffic(tuning) },
        receive: (frame, index) => channel.receive(frame, index),
        transmit: (frame, index) => channel.transmit(frame, index),
      };
    } else
      this.#main = this.#signalling(
        sdcch(tuning),
        (block) => user.block(block),
        () => user.nextBlock() ?? FILL_FRAME,
      );
    const slow = this.#signalling(
      sacch(tuning),
      (block) => {
        // TS 44.004 7.1: the block begins with the power level that the phone is to use.
        path.powerLevel = (block[0] ?? 0) & 0x1f;
        user.slowBlock(block);
      },
      () => user.nextSlowBlock(path.measure()),
    );
    this.#lanes = [this.#main, slow];
  }

  step(frame: TdmaFrame): void {
    for (const lane of this.#lanes) {
      const [down, up] = [lane.schedules.downlink(frame.number), lane.schedules.uplink(frame.number)];
      if (down !== undefined && !this.over) lane.receive(frame, down);
      if (up === undefined || this.over) continue;
      if (!this.#access) lane.transmit(frame, up);
      else if (lane === this.#main) {
        this.path.transmitAccess(frame, this.#access);
        this.#traffic?.skip(up);
      }
    }
  }

  /** Blocks are asked for when their frames come. */
  wake(): void {
    return;
  }

  setMode(mode: SpeechMode | undefined): void {
    this.#traffic?.setMode(mode);
  }

  cipher(algorithm: number, keys: Keys | undefined): boolean {
    const keystream = keystreamOf(algorithm, keys);
    if (algorithm !== 0 && !keystream) return false;
    this.path.cipher(keystream);
    return true;
  }

  access(reference: number | undefined): void {
    this.#access = reference === undefined ? undefined : encodeAccess(reference, this.bsic);
  }

  close(): void {
    this.over = true;
  }

  #signalling(schedules: Schedules, deliver: (block: Octets) => void, next: () => Octets): Lane {
    const sender = new BlockSender(this.path, next);
    const receiver = new BlockReceiver(this.path, (bursts, whole) => {
      const block = decodeSignallingBlock(bursts);
      if (block) deliver(block);
      else if (whole && this.path.strong) this.user.garbled();
    });
    return {
      schedules,
      receive: (frame, index) => receiver.step(frame, index),
      transmit: (frame, index) => sender.step(frame, index),
    };
  }
}
