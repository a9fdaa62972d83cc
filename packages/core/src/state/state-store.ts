import type { Logger } from '../base/logger.js';
import type { DataMapping } from '../tree/tree.js';
import type { Counter } from './counters.js';
import type { Reservation } from './reservation.js';

/** An entry of resources.conf, as it is written there. */
export interface ClaimEntry {
  readonly data: DataMapping;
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
  /** Goes ahead of waiters with a lower one, though of none that has been passed too often. Default: 0. */
  readonly priority?: number;
  /** The ids of holds whose equipment it may use. That of an offline device's record lets it have that device. */
  readonly within?: readonly string[];
  /** Asked while it waits, and last when its turn comes. Another claim than before replaces that one in its place. */
  readonly refresh?: () => Promise<Claim>;
}

export interface HoldOptions extends ReserveOptions {
  /** Counted from when the wait is over. */
  readonly seconds: number;
  /** Tells others what the equipment is held for. */
  readonly note?: string;
}

export interface KeepOptions extends Pick<HoldOptions, 'seconds' | 'note'> {
  /** The hold to make, or to add to if it exists. */
  readonly id: string;
}

/** What is wrong with one entry. */
export interface TroubleReport {
  readonly class: string;
  readonly pool: Omit<ClassClaim, 'requests'>;
  readonly index: number;
  /** If not, it only goes last among its equals. */
  readonly offline: boolean;
  /** What its driver or check said. Without one it is a person's word, which `note` explains. */
  readonly cause?: string;
  readonly note?: string;
}

export interface Lease {
  /** For each class, the index of the entry that serves each request. */
  readonly picks: Readonly<Record<string, readonly number[]>>;
  /** Aborts when the store can no longer vouch for the lease. Its programs must then stop at once. */
  readonly lost: AbortSignal;
  /** A file descriptor for every program of the suite to inherit: the lease counts as alive while one has it open. */
  readonly keepAliveFd?: number;
  /**
   * To be awaited before a program starts on another host. Such a program cannot inherit `keepAliveFd` and ends only
   * once its connection has, so the lease then outlasts its owner's death by a moment.
   */
  coverRemotePrograms(): Promise<void>;
  /** Turns the equipment into a hold, with no moment between in which another could take it. `release` follows. */
  keep?(options: KeepOptions): Promise<Reservation>;
  /** Never rejects: what cannot be given back now is taken back like a dead owner's. */
  release(): Promise<void>;
}

export interface StoreOptions {
  /** main.conf's `state_dir`. */
  readonly stateDir: string;
  /** What relative paths in the store's settings are relative to. */
  readonly confDir: string;
  readonly log: Logger;
}

/**
 * Where the runs on a lab agree on who has what. A store without the optional methods is taken to ignore `priority` and
 * `within` too. One that `ledgerStore` makes has it all.
 */
export interface StateStore {
  /** Takes all that the claim needs or nothing, and waits while that is busy. Fails with `offline` if it is offline. */
  reserve(claim: Claim, options?: ReserveOptions): Promise<Lease>;
  /** Like `reserve`, for a person: the equipment stays taken after this process has ended, until the time is up. */
  hold(claim: Claim, options: HoldOptions): Promise<Reservation>;
  /** Who holds or waits for what, in order of arrival. */
  list(): Promise<readonly Reservation[]>;
  /** Ends another's reservation. A live run is only told to stop, and keeps its equipment until it has. */
  revoke(id: string): Promise<void>;
  /** Moves the end of a hold so much later. */
  extend?(id: string, seconds: number): Promise<Reservation>;
  /** Records a device's trouble as a reservation, which `revoke` ends. */
  report?(trouble: TroubleReport): Promise<void>;
  /** A counter's next value. `count` is how many numbers are needed, and `rule` is how its plugin counts. */
  next(counter: string, count?: number, rule?: Counter): Promise<string>;
  /** Releases what is still leased, and ends what still waits. */
  close(): Promise<void>;
}
