import { SampleQueue } from './sample-queue.js';

export type Direction = 'downlink' | 'uplink';

export interface Radio {
  /** What it transmits. It hears the other direction. */
  readonly sends: Direction;
  /** For each of its channels, a name for the frequency and antenna. Channels of one name hear each other. */
  readonly bands: readonly string[];
  hear(channel: number, samples: Float32Array): void;
}

interface Presence {
  readonly radio: Radio;
  /** The air's time at the radio's first sample, both ways. */
  readonly origin: number;
  /** By channel, what it has sent beyond the clock of its direction. */
  readonly unmixed: readonly SampleQueue[];
}

const OPPOSITE = { downlink: 'uplink', uplink: 'downlink' } as const;

/**
 * Adds up what eNodeBs send for UEs to hear, and the other way round. Radios may come and go.
 *
 * A ZeroMQ radio has no clock but its count of samples, so each direction moves as far as its slowest sender has got.
 * That cannot lock up, since a radio always sends as far as it wants to hear. Times and lengths count floats.
 */
export class Air {
  readonly #present = new Map<Radio, Presence>();
  readonly #clock: Record<Direction, number> = { downlink: 0, uplink: 0 };

  /** Radios join at a multiple of `frame`, so the frames of all cells line up whenever their eNodeBs start. */
  constructor(private readonly frame: number) {}

  /** A radio joins with its first samples, so one that is still starting holds nobody up. */
  transmit(radio: Radio, channel: number, samples: Float32Array): void {
    const { unmixed } = this.#present.get(radio) ?? this.#join(radio);
    unmixed[channel]?.push(samples);
    this.#advance();
  }

  leave(radio: Radio): void {
    this.#present.delete(radio);
    this.#advance();
  }

  #join(radio: Radio): Presence {
    const origin = Math.ceil(Math.max(...Object.values(this.#clock)) / this.frame) * this.frame;
    const silence = new Float32Array(origin - this.#clock[radio.sends]);
    const presence = { radio, origin, unmixed: radio.bands.map(() => new SampleQueue()) };
    for (const queue of presence.unmixed) queue.push(silence);
    this.#present.set(radio, presence);
    return presence;
  }

  #advance(): void {
    const quiet: Direction[] = [];
    for (const direction of ['downlink', 'uplink'] as const) {
      const lengths = this.#senders(direction).flatMap(({ unmixed }) => unmixed.map(({ length }) => length));
      if (lengths.length > 0) this.#mix(direction, Math.min(...lengths));
      else quiet.push(direction);
    }
    // Where nobody sends, silence keeps pace with the other direction: a cell stays on the air without UEs.
    for (const direction of quiet) this.#mix(direction, this.#clock[OPPOSITE[direction]] - this.#clock[direction]);
  }

  #mix(direction: Direction, length: number): void {
    if (length <= 0) return;
    const sums = new Map<string, Float32Array>();
    for (const { radio, unmixed } of this.#senders(direction)) {
      for (const [channel, queue] of unmixed.entries()) {
        const band = radio.bands[channel] ?? '';
        sums.set(band, add(queue.take(length), sums.get(band)));
      }
    }

    const start = this.#clock[direction];
    this.#clock[direction] += length;
    for (const { radio, origin } of this.#senders(OPPOSITE[direction])) {
      const missed = Math.max(0, origin - start);
      if (missed >= length) continue;
      for (const [channel, band] of radio.bands.entries())
        radio.hear(channel, (sums.get(band) ?? new Float32Array(length)).subarray(missed));
    }
  }

  #senders(direction: Direction): Presence[] {
    return [...this.#present.values()].filter(({ radio }) => radio.sends === direction);
  }
}

function add(a: Float32Array, b: Float32Array | undefined): Float32Array {
  if (!b) return a;
  const sum = new Float32Array(a.length);
  for (let i = 0; i < sum.length; i++) sum[i] = (a[i] ?? 0) + (b[i] ?? 0);
  return sum;
}
