import { labClock } from '@cellrig/core';
import { octets, type Octets } from '../codec/octets.js';
import { AMR_FRAME_BITS, FRAME_BITS, FRAME_MILLISECONDS, fromPayload, toPayload } from '../speech/codecs.js';
import type { SpeechMode } from '../speech/codecs.js';
import type { DedicatedLink, DedicatedUser } from './dedicated-link.js';
import { HYPERFRAME, type Cancel } from './frame-clock.js';
import { ChannelType, SACCH, SPEECH_TYPES, VOICE_CODECS } from './gsmtap.js';
import type { Tuning } from './link.js';

/** One timeslot and subslot of a GSMTAP stream, as one phone has it. */
export interface GsmtapPort {
  /** The last frame that the station has named. */
  frame(): number;
  level(): number;
  send(type: number, frame: number, data: Octets): void;
  listen(type: number, listener: (data: Octets) => void): Cancel;
}

/** A speech frame takes 13 / 3 TDMA frames. */
const startOf = (block: number): number => Math.floor((13 * block) / 3) % HYPERFRAME;
/** How many overdue speech frames are made up for after a stall. */
const BACKLOG = 50;

/**
 * A dedicated channel on GSMTAP. The station takes an uplink block at any time, so the main channel's go out as soon
 * as they are ready. With a window of one frame, the downlink still sets the pace.
 */
export class GsmtapDedicated implements DedicatedLink {
  readonly #type: number;
  readonly #speechType: number;
  readonly #stopListening: readonly Cancel[];
  #mode: SpeechMode | undefined;
  #accessing = false;
  #closed = false;
  #flush: NodeJS.Immediate | undefined;
  #talking: NodeJS.Timeout | undefined;

  constructor(
    private readonly port: GsmtapPort,
    { kind }: Tuning,
    private readonly user: DedicatedUser,
  ) {
    this.#type = ChannelType[kind];
    this.#speechType = kind === 'TCH/H' ? SPEECH_TYPES.half : SPEECH_TYPES.full;
    this.#stopListening = [
      port.listen(this.#type, (block) => user.block(block)),
      port.listen(this.#type | SACCH, (block) => this.#onSlowBlock(block)),
      port.listen(this.#speechType, (data) => {
        const frame = this.#mode && fromPayload(this.#mode.codec, data.subarray(1));
        if (frame) user.hear(frame);
      }),
    ];
  }

  /** Waits for layer 3 to answer first, since an I frame carries the acknowledgement for free. */
  wake(): void {
    if (this.#closed || this.#accessing) return;
    this.#flush ??= setImmediate(() => {
      this.#flush = undefined;
      while (!this.#accessing) {
        const block = this.user.nextBlock();
        if (!block) return;
        this.port.send(this.#type, this.port.frame(), block);
      }
    });
  }

  setMode(mode: SpeechMode | undefined): void {
    this.#mode = mode;
    clearTimeout(this.#talking);
    if (mode) this.#talk(mode);
  }

  /** GSMTAP carries blocks as they are before ciphering. */
  cipher(): boolean {
    return true;
  }

  /** No burst is sent: osmo-bts-virtual would take it for a channel request. */
  access(reference: number | undefined): void {
    this.#accessing = reference !== undefined;
    this.wake();
  }

  close(): void {
    this.#closed = true;
    clearImmediate(this.#flush);
    clearTimeout(this.#talking);
    for (const stop of this.#stopListening) stop();
  }

  #onSlowBlock(block: Octets): void {
    this.user.slowBlock(block);
    if (this.#closed || this.#accessing) return;
    const answer = this.user.nextSlowBlock({ level: this.port.level(), errorRate: 0 });
    this.port.send(this.#type | SACCH, this.port.frame(), answer);
  }

  /** The station is silent when it has no speech, so the pace comes from the wall clock. */
  #talk({ codec, activeSet, initial }: SpeechMode): void {
    const bits = codec === 'AMR' ? (AMR_FRAME_BITS[activeSet[initial] ?? 0] ?? 0) : FRAME_BITS[codec];
    const [start, firstBlock] = [labClock.monotonic(), Math.ceil((3 * this.port.frame()) / 13)];
    let spoken = 0;
    const catchUp = (): void => {
      const elapsed = labClock.monotonic() - start;
      const due = Math.floor(elapsed / FRAME_MILLISECONDS);
      for (spoken = Math.max(spoken, due - BACKLOG); spoken < due; spoken++) {
        const data = octets(VOICE_CODECS[codec], toPayload(codec, this.user.talk(bits)));
        if (!this.#accessing) this.port.send(this.#speechType, startOf(firstBlock + spoken), data);
      }
      this.#talking = labClock.setTimeout(catchUp, Math.ceil((due + 1) * FRAME_MILLISECONDS - elapsed)).unref();
    };
    catchUp();
  }
}
