import type { Octets } from '../codec/octets.js';
import { framesBetween, HYPERFRAME } from '../radio/frame-clock.js';
import type { PacketChannel } from '../radio/link.js';
import type { Frequency } from './assignments.js';

/** The first frame of the radio block that comes `blocks` after the one of `frame` (TS 45.002 6.3.2.1). */
export function blockAfter(frame: number, blocks = 1): number {
  const index = Math.floor((frame % 13) / 4) + blocks;
  return (frame - (frame % 13) + 13 * Math.floor(index / 3) + 4 * (index % 3)) % HYPERFRAME;
}

/** Some timeslots of a carrier. */
export interface Allocation {
  readonly frequency: Frequency;
  readonly timeslots: readonly number[];
}

/** A PDCH that the phone is on. It sends at most one block in each radio block. */
export class Pdch {
  readonly #channel: PacketChannel;
  /** The radio blocks to come that are spoken for, and for some, what will fill them. */
  readonly #reserved = new Map<number, (() => Octets | undefined) | undefined>();

  constructor(
    readonly frequency: Frequency,
    readonly timeslot: number,
    open: (pdch: Pdch) => PacketChannel,
  ) {
    this.#channel = open(this);
  }

  /** Whether it still owes an answer that is not composed. */
  get owing(): boolean {
    return [...this.#reserved.values()].some((compose) => compose !== undefined);
  }

  isFree(frame: number): boolean {
    return !this.#reserved.has(frame);
  }

  send(frame: number, block: Octets): void {
    if (!this.isFree(frame)) return;
    this.#reserved.set(frame, undefined);
    this.#channel.send(frame, block);
  }

  /** Composes the block at the last moment, when the one before it has come down, so that it has the latest news. */
  sendLater(frame: number, compose: () => Octets | undefined): void {
    if (this.isFree(frame)) this.#reserved.set(frame, compose);
  }

  /** To call after each downlink block. */
  advance(frame: number): void {
    const next = blockAfter(frame);
    for (const [due, compose] of this.#reserved) {
      if (framesBetween(frame, due) <= 0) this.#reserved.delete(due);
      else if (due === next && compose) {
        this.#reserved.set(due, undefined);
        const block = compose();
        if (block) this.#channel.send(due, block);
      }
    }
  }

  close(): void {
    this.#channel.close();
  }
}

/** The PDCHs that the phone listens to. Its two flows may share some. */
export class Timeslots {
  readonly #open = new Map<string, Pdch>();

  constructor(private readonly open: (pdch: Pdch) => PacketChannel) {}

  at(frequency: Frequency, timeslot: number): Pdch {
    const key = JSON.stringify([frequency.carrier, timeslot]);
    const pdch = this.#open.get(key) ?? new Pdch(frequency, timeslot, this.open);
    this.#open.set(key, pdch);
    return pdch;
  }

  of({ frequency, timeslots }: Allocation): Pdch[] {
    return timeslots.map((timeslot) => this.at(frequency, timeslot));
  }

  /** Leaves all others. */
  keep(wanted: (pdch: Pdch) => boolean): void {
    for (const [key, pdch] of this.#open) {
      if (wanted(pdch)) continue;
      pdch.close();
      this.#open.delete(key);
    }
  }
}
