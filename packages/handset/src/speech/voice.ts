import { labClock } from '@cellrig/core';
import type { BitArray } from '../codec/bit-array.js';
import type { Codec } from './codecs.js';
import { Meter, type Hearing } from './meter.js';
import { readStamp, SEQUENCES, stampFrame, TIMES } from './stamp.js';

/** A phone's speech since it began to listen. */
export interface Audio {
  /** Of the traffic channel; undefined until there is one. */
  readonly codec: Codec | undefined;
  /** The mark that this phone puts on its frames. */
  readonly voice: number;
  readonly sent: number;
  readonly heard: Hearing;
}

const SILENCE = { voice: 0, sequence: 0, time: 0 };

/** A phone's mouth and ear. They are connected only while it has an active call (TS 24.008 5.2.1.6). */
export class Voice {
  codec: Codec | undefined;
  #connected = false;
  readonly #voice: number;
  #sequence = 0;
  #sent = 0;
  #meter = new Meter(labClock.monotonic());

  /** The mark differs between IMSIs that are less than 65,535 apart. */
  constructor(imsi: string) {
    this.#voice = 1 + (Number(imsi) % 0xffff);
  }

  connect(connected: boolean): void {
    if (connected !== this.#connected) this.listen();
    this.#connected = connected;
  }

  /** Begins the figures anew. */
  listen(): void {
    this.#sent = 0;
    this.#meter = new Meter(labClock.monotonic());
  }

  get audio(): Audio {
    return { codec: this.codec, voice: this.#voice, sent: this.#sent, heard: this.#meter.read(labClock.monotonic()) };
  }

  /** The next frame. The phone has no DTX, so it sends its silence too. */
  talk(bits: number): BitArray {
    if (!this.#connected) return stampFrame(SILENCE, bits);
    this.#sent++;
    this.#sequence = (this.#sequence + 1) % SEQUENCES;
    return stampFrame(
      { voice: this.#voice, sequence: this.#sequence, time: Math.floor(labClock.monotonic()) % TIMES },
      bits,
    );
  }

  hear(frame: BitArray): void {
    if (!this.#connected) return;
    const stamp = readStamp(frame);
    if (!stamp) this.#meter.damaged();
    else if (stamp.voice !== SILENCE.voice) this.#meter.heard(stamp, labClock.monotonic());
  }
}
