import { labClock } from '@cellrig/core';
import type { Acceptance } from './messages.js';

/** TS 24.008 table 11.3a: T3314, unless the network gives another. */
const READY_SECONDS = 44;

/**
 * The READY timer and the periodic update timer (TS 24.008 4.7.2). While the phone is ready, the SGSN follows it from
 * cell to cell. After that it is on standby, and has to be paged.
 */
export class Readiness {
  ready = false;
  #readySeconds = READY_SECONDS;
  #updateSeconds = Infinity;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly updateDue: () => void) {}

  accept({ readySeconds = this.#readySeconds, updateSeconds, forceStandby }: Acceptance): void {
    this.stop();
    this.#readySeconds = readySeconds;
    this.#updateSeconds = updateSeconds;
    if (forceStandby) this.#standBy();
    else this.sent();
  }

  /** To call for each LLC frame. */
  sent(): void {
    if (this.ready) return void this.#timer?.refresh();
    this.ready = true;
    this.#after(this.#readySeconds, () => this.#standBy());
  }

  stop(): void {
    this.ready = false;
    this.#updateSeconds = Infinity;
    clearTimeout(this.#timer);
  }

  #standBy(): void {
    this.ready = false;
    this.#after(this.#updateSeconds, this.updateDue);
  }

  #after(seconds: number, expire: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = Number.isFinite(seconds) ? labClock.setTimeout(expire, seconds * 1000).unref() : undefined;
  }
}
