import type { Reservation } from './reservation.js';

/** A run's sign of life. Its reservation stays in the ledger for as long as this lasts. */
export interface Presence {
  /** Aborts early enough for the run to stop its programs before others take it for dead. */
  readonly lost?: AbortSignal;
  /** The presence lasts while any process has this descriptor open. */
  readonly keepAliveFd?: number;
  /** Never rejects. */
  end(): Promise<void>;
}

/** A way to wake the owner of one reservation. A ring may be lost, which only delays that one until its next look. */
export interface Bells {
  /** Calls back at each ring for a reservation that this ledger attends, until the returned function is called. */
  listen(id: string, onRing: () => void): () => void;
  /** Never rejects. */
  ring(ids: readonly string[]): Promise<void>;
}

/**
 * The storage under a state store: a list of reservations in order of arrival, without those of dead runs, and the
 * counters. `ledgerStore` adds the queue and all else.
 */
export interface Ledger {
  /** Called before a run's reservation with this id is first written. */
  attend(id: string, signal?: AbortSignal): Promise<Presence>;
  /** Has every change that this ledger made or announced before the call. Called at each change, so it must be cheap. */
  read(signal?: AbortSignal): Promise<readonly Reservation[]>;
  /**
   * Replaces the list atomically, and resolves to the new one. `change` may be called several times, keeps the order,
   * and returns the very objects that it was given for the reservations that stay as they are. Others' changes may
   * slip in between, unless the result has a new or changed holder.
   */
  update(
    change: (current: readonly Reservation[]) => readonly Reservation[],
    signal?: AbortSignal,
  ): Promise<readonly Reservation[]>;
  /** Calls back whenever the list may have changed, until the returned function is called. */
  watch(onChange: () => void): () => void;
  /** Without these, every change wakes every waiter. */
  readonly bells?: Bells;
  /** Replaces a counter's value atomically, and resolves to the new one. */
  advance(counter: string, next: (last: string | undefined) => string): Promise<string>;
  close(): Promise<void>;
}
