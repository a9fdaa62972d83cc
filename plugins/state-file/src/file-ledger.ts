import { join } from 'node:path';
import {
  CellrigError,
  codeOf,
  isCounterValue,
  messageOf,
  type Ledger,
  type Logger,
  type Presence,
  type Reservation,
} from '@cellrig/core';
import { FileBells } from './bells.js';
import { DirLock } from './dir-lock.js';
import { describeHolder } from './holders.js';
import { Lifelines } from './lifelines.js';
import { Records } from './records.js';
import { readIfThere, SharedDir } from './shared-dir.js';
import { watchRecords } from './watch-records.js';

type Reservations = readonly Reservation[];

/** A change asks only so many waiters whether they are alive. One further back delays few, and the next look finds it. */
const WAITERS_CHECKED = 8;

const DENIED = 'Every user of a lab needs write access to its state_dir and to what is in it.';
const FULL = 'Nothing was changed. Make room on that file system.';
const ADVICE: Readonly<Record<string, string>> = { EACCES: DENIED, EPERM: DENIED, ENOSPC: FULL, EDQUOT: FULL };

/** The ledger in a state_dir, which osmo-gsm-tester may be using at the same time. */
export class FileLedger implements Ledger {
  readonly bells: FileBells;
  readonly #dir: SharedDir;
  readonly #log: Logger;
  readonly #lock: DirLock;
  readonly #lifelines: Lifelines;
  readonly #records: Records;
  readonly #listeners = new Set<() => void>();
  #stopWatching: (() => void) | undefined;

  constructor(stateDir: string, log: Logger) {
    this.#dir = new SharedDir(stateDir);
    this.#log = log;
    this.bells = new FileBells(this.#dir, log);
    this.#lock = new DirLock(this.#dir, log);
    this.#lifelines = new Lifelines(this.#dir);
    this.#records = new Records(this.#dir, this.#lifelines);
  }

  attend(id: string): Promise<Presence> {
    return this.#explained(() => this.#lifelines.attend(id));
  }

  read(signal?: AbortSignal): Promise<Reservations> {
    return this.#explained(async () => {
      // The ledger is replaced atomically and vouches for the other file, so while the two agree no lock is needed.
      const snapshot = this.#records.load();
      if (this.#records.isCurrent(snapshot)) return this.#follow(snapshot.ledger.reservations);
      try {
        return await this.#update((current) => current, Infinity, signal);
      } catch (error) {
        // Tidying up can wait for somebody who is able to write.
        if (!['EACCES', 'EROFS', 'ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '')) throw error;
        return this.#records.reconcile(this.#records.load());
      }
    }, signal);
  }

  update(change: (current: Reservations) => Reservations, signal?: AbortSignal): Promise<Reservations> {
    return this.#explained(() => this.#update(change, WAITERS_CHECKED, signal), signal);
  }

  #update(
    change: (current: Reservations) => Reservations,
    waiters: number,
    signal?: AbortSignal,
  ): Promise<Reservations> {
    const transaction = (): Reservations => {
      const snapshot = this.#records.load();
      const current = this.#records.reconcile(snapshot, waiters);
      const changed = change(current);
      this.#records.save(snapshot, changed);
      const alive = new Set(current.filter(({ kind }) => kind === 'run').map(({ id }) => id));
      for (const { id, kind, name } of snapshot.ledger.reservations) {
        if (kind !== 'run' || alive.has(id)) continue;
        this.#log.dbg(`taking back the reservation of ${name}, whose run is dead`);
        this.#lifelines.forget(id);
      }
      this.#lifelines.sweep(new Set(changed.map(({ id }) => id)));
      return this.#follow(changed);
    };
    return this.#lock.run(transaction, { signal });
  }

  watch(onChange: () => void): () => void {
    this.#listeners.add(onChange);
    this.#stopWatching ??= watchRecords(this.#dir, this.#log, this.#announce);
    return () => {
      this.#listeners.delete(onChange);
      if (this.#listeners.size > 0) return;
      this.#stopWatching?.();
      this.#stopWatching = undefined;
      this.#lifelines.follow([], this.#announce);
    };
  }

  advance(counter: string, next: (last: string | undefined) => string): Promise<string> {
    const path = join(this.#dir.path, `last_used_${counter}.state`);
    const step = (): string => {
      const last = readIfThere(path)?.trim();
      if (last !== undefined && !isCounterValue(last)) {
        const found = last === '' ? 'it is empty' : `${JSON.stringify(last.slice(0, 20))} is not a number`;
        const advice = `The file is left as it is. Write a number into it that is above every ${counter} in use.`;
        throw new CellrigError('state', `damaged state file: ${found}. ${advice}`, { origin: { file: path, line: 1 } });
      }
      const text = next(last);
      this.#dir.replaceShort({ path, text });
      return text;
    };
    return this.#explained(() => this.#lock.run(step, { burst: true }));
  }

  /** Kills what a run has left behind, if the run itself is gone. Returns their names. */
  endStrays(id: string): string[] {
    const holders = this.#lifelines.holders(id);
    if (!holders.every(({ inherited }) => inherited)) return [];
    const killed = holders.filter(({ pid }) => {
      try {
        return process.kill(pid, 'SIGKILL');
      } catch {
        // It has just ended, or else `obstacles` will name it.
        return false;
      }
    });
    return killed.map(describeHolder);
  }

  /** A sentence for each process that keeps one of these runs alive, or the state_dir locked. */
  obstacles(ids: readonly string[]): string[] {
    const sentences = [
      ...this.#lock.holders().map((holder) => `${describeHolder(holder)} keeps ${this.#dir.path} locked`),
      ...ids
        .flatMap((id) => this.#lifelines.holders(id))
        .map((holder) => `${describeHolder(holder)} ${holder.inherited ? 'was started by the run' : 'is the run'}`),
    ];
    return [...new Set(sentences)];
  }

  close(): Promise<void> {
    this.#lifelines.close();
    return this.#lock.close();
  }

  readonly #announce = (): void => {
    for (const listener of this.#listeners) listener();
  };

  #follow(reservations: Reservations): Reservations {
    if (this.#listeners.size > 0) this.#lifelines.follow(this.#records.localRuns(reservations), this.#announce);
    return reservations;
  }

  async #explained<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof CellrigError || error === signal?.reason) throw error;
      const message = `cannot use the state_dir ${this.#dir.path}: ${messageOf(error)}.`;
      throw new CellrigError('state', `${message} ${ADVICE[codeOf(error) ?? ''] ?? ''}`.trim(), { cause: error });
    }
  }
}
