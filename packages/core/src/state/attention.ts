import type { Ledger } from './ledger.js';

/** What wakes one reservation's owner, as something to await. What comes while it is busy is kept for the next call. */
export class Attention {
  readonly #ledger: Ledger;
  readonly #unlisten: (() => void) | undefined;
  #unwatch: (() => void) | undefined;
  #news: 'rung' | 'changed' | undefined;
  #wake: (() => void) | undefined;

  constructor(ledger: Ledger, id: string) {
    this.#ledger = ledger;
    this.#unlisten = ledger.bells?.listen(id, () => {
      this.#news = 'rung';
      this.#wake?.();
    });
    if (!ledger.bells) this.watchAll();
  }

  /** From now on every change wakes it, and not just its own bell. */
  watchAll(): void {
    if (this.#unwatch) return;
    const onChange = (): void => {
      this.#news ??= 'changed';
      this.#wake?.();
    };
    this.#unwatch = this.#ledger.watch(onChange);
    // There may have been one since the last look.
    onChange();
  }

  /** Resolves when there is news, when the time is up, or when the signal aborts: to whether the bell has rung. */
  async next(atMostMs: number, signal: AbortSignal): Promise<boolean> {
    if (!this.#news && !signal.aborted) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', wake);
          resolve();
        };
        const timer = setTimeout(wake, Math.max(1, atMostMs));
        signal.addEventListener('abort', wake);
        this.#wake = wake;
      });
    }
    const isRung = this.#news === 'rung';
    this.#news = undefined;
    return isRung;
  }

  close(): void {
    this.#unlisten?.();
    this.#unwatch?.();
  }
}
