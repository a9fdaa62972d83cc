import { rmSync, truncateSync, watch, writeFileSync, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { messageOf, type Bells, type Logger } from '@cellrig/core';
import type { SharedDir } from './shared-dir.js';

export const BELL_SUFFIX = '.bell';

/** An empty file for each run, which only that run watches. Truncating it raises an inotify event and nothing else. */
export class FileBells implements Bells {
  constructor(
    private readonly dir: SharedDir,
    private readonly log: Logger,
  ) {}

  listen(id: string, onRing: () => void): () => void {
    const path = this.#pathOf(id);
    let watcher: FSWatcher | undefined;
    try {
      writeFileSync(path, '', { flag: 'wx' });
      this.dir.share(path);
      watcher = watch(path, onRing).on('error', onRing);
    } catch (error) {
      this.log.dbg(`polling, since ${path} cannot be watched: ${messageOf(error)}`);
    }
    return () => {
      watcher?.close();
      attempt(() => rmSync(path));
    };
  }

  ring(ids: readonly string[]): Promise<void> {
    for (const id of ids) attempt(() => truncateSync(this.#pathOf(id)));
    return Promise.resolve();
  }

  #pathOf(id: string): string {
    return join(this.dir.ownPath, id + BELL_SUFFIX);
  }
}

function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // The run has just ended, or has no bell.
  }
}
