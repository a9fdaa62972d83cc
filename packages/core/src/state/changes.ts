import { setTimeout as sleep } from 'node:timers/promises';
import type { Ledger } from './ledger.js';
import type { Reservation } from './reservation.js';

/** Timers cannot span more than 2^31 ms, and a hold's end is on the wall clock, which may be set. */
const LONGEST_SLEEP_MS = 10_000;

/** A ledger's changes as something to await. One that comes while nobody waits is kept for the next call. */
export class Changes {
  readonly #unwatch: () => void;
  #pending = false;
  #wake: (() => void) | undefined;

  constructor(ledger: Ledger) {
    this.#unwatch = ledger.watch(() => {
      this.#pending = true;
      this.#wake?.();
    });
  }

  /** Resolves at the next change, when one of the reservations expires, or when the signal aborts. */
  async next(reservations: readonly Reservation[], signal: AbortSignal, notBeforeMs = 0): Promise<void> {
    if (notBeforeMs > 0) await sleep(notBeforeMs, undefined, { signal }).catch(() => undefined);
    if (!this.#pending && !signal.aborted) {
      const expiries = reservations.map(({ until = Infinity }) => until - Date.now());
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', wake);
          resolve();
        };
        const timer = setTimeout(wake, Math.max(1, Math.min(LONGEST_SLEEP_MS, ...expiries)));
        signal.addEventListener('abort', wake);
        this.#wake = wake;
      });
    }
    this.#pending = false;
  }

  close(): void {
    this.#unwatch();
  }
}
