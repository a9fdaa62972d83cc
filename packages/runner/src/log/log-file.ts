import { closeSync, openSync, writeFileSync } from 'node:fs';
import { formatClock, type LogRecord, type Sink } from './log.js';

export function formatRecord({ time, level, name, text }: LogRecord, scope = ''): string {
  const head = [formatClock(time), level, scope && `[${scope}]`, name && `${name}:`].filter(Boolean).join(' ');
  return `${head} ${text.replaceAll('\n', '\n    ')}\n`;
}

/** Text that is written at once, so that a killed run leaves all that it had said. */
export class AppendFile {
  #fd: number | undefined;

  constructor(readonly path: string) {
    this.#fd = openSync(path, 'a');
  }

  write(data: string | Buffer): void {
    try {
      if (this.#fd !== undefined) writeFileSync(this.#fd, data);
    } catch {
      // A full disk must not keep the programs from being stopped. The reports' own writes will tell of it.
    }
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    this.#fd = undefined;
  }
}

export function fileSink(file: AppendFile, wants: (record: LogRecord) => boolean = () => true): Sink {
  return (record) => {
    if (wants(record)) file.write(formatRecord(record, record.scope));
  };
}
