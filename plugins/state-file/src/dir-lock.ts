import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  linkSync,
  openSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { codeOf, type Logger } from '@cellrig/core';
import { holdersOf, type Holder } from './holders.js';
import type { SharedDir } from './shared-dir.js';
import { Tool } from './tool.js';

/** Taking the lock costs a call to another process, so a burst of calls may keep it over short gaps, though not for long. */
const BURST = { gapMs: 3, longestMs: 40 };
const COMPLAIN_AFTER_MS = 5000;

interface OpenFile {
  readonly fd: number;
  readonly flock: Tool;
}

/**
 * flock(2) on a state_dir's `lock`. A helper takes it on a descriptor that it inherits from us. The lock belongs to the
 * open file, so it stays ours whatever becomes of the helper, and goes when we give it up or die.
 */
export class DirLock {
  readonly #dir: SharedDir;
  readonly #path: string;
  readonly #log: Logger;
  #file: OpenFile | undefined;
  #heldSince: number | undefined;
  #timer: NodeJS.Timeout | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(dir: SharedDir, log: Logger) {
    this.#dir = dir;
    this.#path = join(dir.path, 'lock');
    this.#log = log;
  }

  /** `work` is synchronous, so that nothing else in this process can prolong the lock. */
  run<T>(work: () => T, { signal, burst = false }: { signal?: AbortSignal; burst?: boolean } = {}): Promise<T> {
    const before = this.#last;
    const result = (async (): Promise<T> => {
      await settledOrAborted(before, signal);
      clearTimeout(this.#timer);
      const since = (this.#heldSince ??= await this.#take(signal));
      try {
        return work();
      } finally {
        if (burst && performance.now() - since < BURST.longestMs) {
          this.#timer = setTimeout(() => this.#drop(), BURST.gapMs);
        } else this.#drop();
      }
    })();
    this.#last = Promise.allSettled([before, result]).then(() => undefined);
    return result;
  }

  /** The other processes that have the lock. */
  holders(): Holder[] {
    return holdersOf(this.#path).filter(({ locks }) => locks);
  }

  async close(): Promise<void> {
    await this.#last;
    clearTimeout(this.#timer);
    this.#shut(this.#file);
  }

  async #take(signal: AbortSignal | undefined): Promise<number> {
    signal?.throwIfAborted();
    const file = this.#current();
    const giveUp = (): void => file.flock.stop(signal?.reason as Error);
    signal?.addEventListener('abort', giveUp);
    const complaint = setTimeout(() => {
      this.#log.log(`waiting for ${this.#path}, which another process keeps locked. Is that one stopped?`);
    }, COMPLAIN_AFTER_MS);
    try {
      await file.flock.run('--exclusive', '3');
      return performance.now();
    } catch (error) {
      this.#shut(file);
      throw error;
    } finally {
      clearTimeout(complaint);
      signal?.removeEventListener('abort', giveUp);
    }
  }

  /** The file stays open between locks, unless somebody has removed it. */
  #current(): OpenFile {
    this.#dir.create();
    const inode = statSync(this.#path, { throwIfNoEntry: false })?.ino;
    if (this.#file?.flock.isUsable && fstatSync(this.#file.fd).ino === inode) return this.#file;
    this.#shut(this.#file);
    const fd = this.#open();
    return (this.#file = { fd, flock: new Tool('flock', { fd }) });
  }

  #open(): number {
    if (!existsSync(this.#path)) this.#create();
    try {
      return openSync(this.#path, constants.O_RDWR);
    } catch (error) {
      // osmo-gsm-tester makes the file under its own umask. Only NFS needs it to be writable.
      if (codeOf(error) !== 'EACCES') throw error;
      return openSync(this.#path, constants.O_RDONLY);
    }
  }

  /** A link puts the file there complete with its permissions, and never replaces one that somebody has locked. */
  #create(): void {
    const draft = join(this.#dir.ownPath, `lock.${randomUUID()}`);
    try {
      writeFileSync(draft, '', { flag: 'wx' });
      this.#dir.share(draft);
      linkSync(draft, this.#path);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  #drop(): void {
    const file = this.#file;
    this.#heldSince = undefined;
    file?.flock.run('--unlock', '3').catch(() => this.#shut(file));
  }

  /** Closing the file gives up the lock too. */
  #shut(file: OpenFile | undefined): void {
    if (!file || file !== this.#file) return;
    file.flock.stop();
    closeSync(file.fd);
    this.#file = this.#heldSince = undefined;
  }
}

function settledOrAborted(promise: Promise<unknown>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    void promise.then(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
  });
}
