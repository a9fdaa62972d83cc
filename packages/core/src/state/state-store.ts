import type { Logger } from '../interfaces/logger.js';
import type { DataMapping } from '../tree/tree.js';
import type { CounterName } from './counters.js';

/** An entry of resources.conf, as it is written there. */
export interface ClaimEntry {
  readonly data: DataMapping;
  /** `KEY=VALUE` for each identity key of its class that the entry has. */
  readonly identity: readonly string[];
}

export interface ClassClaim {
  /** The class's whole pool, in order. */
  readonly entries: readonly ClaimEntry[];
  /** For each request, the indices of the entries that can serve it, ascending. */
  readonly requests: readonly (readonly number[])[];
  /** The class's identity keys, for recognising entries that others reserved. */
  readonly identityKeys: readonly string[];
}

/** All that one suite needs. It is known to be servable on an idle lab. */
export interface Claim {
  /** The combination. */
  readonly name: string;
  readonly classes: Readonly<Record<string, ClassClaim>>;
}

export interface ReserveOptions {
  /** Gives up waiting: `reserve` rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Told, whenever that changes, who holds what the claim needs. */
  readonly onWait?: (obstacle: string) => void;
}

export interface Lease {
  /** For each class, the index of the entry that serves each request. */
  readonly picks: Readonly<Record<string, readonly number[]>>;
  /** Aborts when the store can no longer vouch for the lease. Its programs must then stop at once. */
  readonly lost: AbortSignal;
  /** A file descriptor for every program of the suite to inherit: the lease counts as alive while one has it open. */
  readonly keepAliveFd?: number;
  release(): Promise<void>;
}

export interface StoreOptions {
  /** main.conf's `state_dir`. */
  readonly stateDir: string;
  /** What relative paths in the store's settings are relative to. */
  readonly confDir: string;
  readonly log: Logger;
}

/** Where the runs on a lab agree on who has what. */
export interface StateStore {
  /** Takes all that the claim needs or nothing, and waits while that is busy. */
  reserve(claim: Claim, options?: ReserveOptions): Promise<Lease>;
  next(counter: CounterName, count?: number): Promise<string>;
  close(): Promise<void>;
}
