import { endOf, LONGEST_OUTPUT } from '../report/limits.js';
import { formatRecord } from './log-file.js';
import type { Sink } from './log.js';
import type { LostWrites } from './lost-writes.js';
import { TimedFile } from './timed-file.js';

/** One test's part of the run's log: whole in a file, and without debug lines for the reports. */
export class TestLog {
  readonly #file: TimedFile;
  #excerpt = '';

  constructor(path: string, lost: LostWrites) {
    this.#file = new TimedFile(path, lost);
  }

  readonly sink: Sink = (record) => {
    const line = formatRecord(record);
    this.#file.write(Buffer.from(line), record.time);
    if (record.level !== 'dbg') this.#excerpt += line;
    if (this.#excerpt.length > 2 * LONGEST_OUTPUT) this.#excerpt = this.excerpt();
  };

  excerpt(): string {
    return endOf(this.#excerpt);
  }

  close(): void {
    this.#file.close();
  }
}
