import { closeSync, openSync, writeFileSync } from 'node:fs';
import { displayPath } from '@cellrig/core/internal';
import { formatClock, type LogRecord, type Sink } from './log.js';
import type { LostWrites } from './lost-writes.js';

export function formatRecord({ time, level, name, text }: LogRecord, scope = ''): string {
  const head = [formatClock(time), level, scope && `[${scope}]`, name && `${name}:`].filter(Boolean).join(' ');
  return `${head} ${text.replaceAll('\n', '\n    ')}\n`;
}

/** Text that is written at once, so that a killed run leaves all that it had said. */
export class AppendFile {
  #fd: number | undefined;

  constructor(
    readonly path: string,
    private readonly lost: LostWrites,
  ) {
    this.#attempt(() => (this.#fd = openSync(path, 'a')));
  }

  write(data: string | Buffer): void {
    const fd = this.#fd;
    if (fd !== undefined) this.#attempt(() => writeFileSync(fd, data));
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    // NFS tells of a full disk only now.
    if (fd !== undefined) this.#attempt(() => closeSync(fd));
  }

  /** A full disk must not keep the programs from being stopped, so it fails the run only at its end. */
  #attempt(step: () => unknown): void {
    try {
      step();
    } catch (error) {
      this.lost.add(displayPath(this.path), error);
    }
  }
}

export function fileSink(file: AppendFile, wants: (record: LogRecord) => boolean = () => true): Sink {
  return (record) => {
    if (wants(record)) file.write(formatRecord(record, record.scope));
  };
}
