import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, messageOf } from '@cellrig/core';
import type { History, Recording } from '@cellrig/history-db';
import { share } from '@cellrig/history-db/light';

const FORMAT = 1;
const FILES_AT_ONCE = 500;

/**
 * The results that the database does not have yet, a file each. Recording one twice does no harm, so any process may
 * take them there, and none needs a lock.
 */
export class Backlog {
  readonly dir: string;

  constructor(stateDir: string) {
    this.dir = join(stateDir, 'history-backlog');
  }

  add(recording: Recording): void {
    if (!fs.existsSync(this.dir)) {
      fs.mkdirSync(dirname(this.dir), { recursive: true });
      if (fs.mkdirSync(this.dir, { recursive: true })) share(this.dir);
    }
    const path = join(this.dir, `${Date.now()}-${randomUUID()}`);
    try {
      fs.writeFileSync(path, JSON.stringify({ format: FORMAT, ...recording }));
      share(path);
      fs.renameSync(path, `${path}.json`);
    } catch (error) {
      fs.rmSync(path, { force: true });
      throw error;
    }
  }

  /** Records all that waits, and `more` with it. A file that cannot be used stays, and is told to `warn`. */
  async drain(history: History, warn: (text: string) => void, more: readonly Recording[] = []): Promise<void> {
    const paths = this.#paths();
    while (paths.length + more.length > 0) {
      const waiting = paths.splice(0, FILES_AT_ONCE).flatMap((path) => {
        try {
          return { path, recording: read(path) };
        } catch (error) {
          if (codeOf(error) !== 'ENOENT') warn(`${path}: cannot be recorded: ${messageOf(error)}`);
          return [];
        }
      });
      await history.record([...more, ...waiting.map(({ recording }) => recording)]);
      for (const { path } of waiting) fs.rmSync(path, { force: true });
      more = [];
    }
  }

  #paths(): string[] {
    const names = fs.statSync(this.dir, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(this.dir) : [];
    return names.filter((name) => name.endsWith('.json')).map((name) => join(this.dir, name));
  }
}

function read(path: string): Recording {
  const { format, run, results } = JSON.parse(fs.readFileSync(path, 'utf8')) as Partial<Recording> & {
    format?: unknown;
  };
  if (format !== FORMAT || !run || !results) throw new Error('it is not in the format of this cellrig');
  return { run, results };
}
