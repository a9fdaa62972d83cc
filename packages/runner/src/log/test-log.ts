import { formatRecord } from './log-file.js';
import type { Sink } from './log.js';
import { TimedFile } from './timed-file.js';

/** Characters of a test's log that go into the reports. Its end tells most. */
const EXCERPT = 64 * 1024;

/** One test's part of the run's log: whole in a file, and without debug lines for the reports. */
export class TestLog {
  readonly #file: TimedFile;
  #excerpt = '';

  constructor(path: string) {
    this.#file = new TimedFile(path);
  }

  readonly sink: Sink = (record) => {
    const line = formatRecord(record);
    this.#file.write(Buffer.from(line), record.time);
    if (record.level !== 'dbg') this.#excerpt += line;
    if (this.#excerpt.length > 2 * EXCERPT) this.#excerpt = this.excerpt();
  };

  excerpt(): string {
    return this.#excerpt.length > EXCERPT ? `[…]${this.#excerpt.slice(-EXCERPT)}` : this.#excerpt;
  }

  close(): void {
    this.#file.close();
  }
}
