import { statSync } from 'node:fs';
import { labClock } from '@cellrig/core';
import { AppendFile } from './log-file.js';
import type { LostWrites } from './lost-writes.js';

/**
 * Output together with when it arrived, so that a report can merge the logs of programs whatever their formats.
 * `NAME.times` has a line `OFFSET MILLISECONDS` for each write that came later than the one before.
 */
export class TimedFile {
  /** Bytes in the file. */
  size: number;
  readonly #text: AppendFile;
  #times: AppendFile | undefined;
  #lastTime = 0;
  #closed = false;

  constructor(
    readonly path: string,
    private readonly lost: LostWrites,
  ) {
    this.#text = new AppendFile(path, lost);
    this.size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  }

  write(data: Buffer, time = labClock.now()): void {
    if (this.#closed) return;
    this.#times ??= new AppendFile(`${this.path}.times`, this.lost);
    if (time !== this.#lastTime) this.#times.write(`${this.size} ${time}\n`);
    this.#lastTime = time;
    this.#text.write(data);
    this.size += data.length;
  }

  close(): void {
    this.#closed = true;
    this.#text.close();
    this.#times?.close();
  }
}
