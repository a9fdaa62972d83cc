import { closeSync, constants, lstatSync, openSync, readdirSync, readSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { codeOf, type Presence } from '@cellrig/core';
import { BELL_SUFFIX } from './bells.js';
import { holdersOf, type Holder } from './holders.js';
import type { SharedDir } from './shared-dir.js';
import { Tool } from './tool.js';

const SUFFIX = '.alive';
/** A pipe is made a moment before its owner opens it and enters the ledger, so a young one is no litter. */
const LITTER_AGE_MS = 60_000;

/**
 * Who is alive, as the kernel knows it. Each run keeps a named pipe open for writing, and hands the descriptor down to
 * its programs. Nothing is ever written: a reader just meets the end of the pipe once the last of them has gone.
 * No process id or clock comes into it, so this holds across namespaces, users, reboots and SIGSTOP.
 */
export class Lifelines {
  readonly #dir: SharedDir;
  /** Those that are known to be dead have no socket. */
  readonly #followed = new Map<string, Socket | undefined>();
  #mkfifo: Tool | undefined;

  constructor(dir: SharedDir) {
    this.#dir = dir;
  }

  async attend(id: string): Promise<Presence> {
    const path = this.#pathOf(id);
    this.#dir.create();
    if (!this.#mkfifo?.isUsable) this.#mkfifo = new Tool('mkfifo', { dir: this.#dir.ownPath });
    await this.#mkfifo.run(id + SUFFIX);
    const fd = openSync(path, constants.O_RDWR);
    this.#dir.share(path);
    return {
      keepAliveFd: fd,
      end: () => {
        closeSync(fd);
        this.#remove(path);
        return Promise.resolve();
      },
    };
  }

  close(): void {
    this.#mkfifo?.stop();
  }

  isAlive(id: string): boolean {
    if (this.#followed.has(id)) return this.#followed.get(id) !== undefined;
    const fd = this.#openIfAlive(id);
    if (fd !== undefined) closeSync(fd);
    return fd !== undefined;
  }

  /** The processes that keep a run alive. */
  holders(id: string): Holder[] {
    return holdersOf(this.#pathOf(id)).filter(({ writes }) => writes);
  }

  /** From now on calls back when one of exactly these runs dies. */
  follow(ids: readonly string[], onDeath: () => void): void {
    for (const [id, socket] of this.#followed) {
      if (ids.includes(id)) continue;
      socket?.destroy();
      this.#followed.delete(id);
    }
    for (const id of ids.filter((one) => !this.#followed.has(one))) {
      const died = (): void => {
        this.#followed.set(id, undefined);
        onDeath();
      };
      const fd = this.#openIfAlive(id);
      if (fd === undefined) died();
      else
        this.#followed.set(
          id,
          new Socket({ fd, writable: false })
            .on('end', died)
            .on('error', () => this.#followed.delete(id))
            .resume(),
        );
    }
  }

  forget(id: string): void {
    this.#remove(this.#pathOf(id));
    this.#remove(join(this.#dir.ownPath, id + BELL_SUFFIX));
  }

  /** Removes the files of runs that died before they entered the ledger, or after they left it. */
  sweep(known: ReadonlySet<string>): void {
    for (const file of readdirSync(this.#dir.ownPath)) {
      const suffix = [SUFFIX, BELL_SUFFIX].find((ending) => file.endsWith(ending));
      const id = suffix && file.slice(0, -suffix.length);
      if (id === undefined || known.has(id)) continue;
      // After a plain stat of a pipe, Node's next import follows no links and loads a linked package twice.
      const stats = lstatSync(join(this.#dir.ownPath, file), { throwIfNoEntry: false, bigint: true });
      const made = Number(stats?.mtimeMs ?? Infinity);
      if (Date.now() - made < LITTER_AGE_MS) continue;
      try {
        if (!this.isAlive(id)) this.forget(id);
      } catch (error) {
        // Another user's, who died before opening it to the rest.
        if (codeOf(error) === 'EACCES') this.forget(id);
      }
    }
  }

  #openIfAlive(id: string): number | undefined {
    let fd: number;
    try {
      fd = openSync(this.#pathOf(id), constants.O_RDONLY | constants.O_NONBLOCK);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
    try {
      if (readSync(fd, Buffer.alloc(1)) > 0) return fd;
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') return fd;
      closeSync(fd);
      throw error;
    }
    closeSync(fd);
    return undefined;
  }

  #remove(path: string): void {
    try {
      rmSync(path, { force: true });
    } catch {
      // A pipe without a writer holds nothing, and a later sweep tries again.
    }
  }

  #pathOf(id: string): string {
    return join(this.#dir.ownPath, id + SUFFIX);
  }
}
