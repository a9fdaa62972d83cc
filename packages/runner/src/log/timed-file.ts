import { statSync } from 'node:fs';
import { AppendFile } from './log-file.js';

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

  constructor(readonly path: string) {
    this.#text = new AppendFile(path);
    this.size = statSync(path).size;
  }

  write(data: Buffer, time = Date.now()): void {
    if (this.#closed) return;
    this.#times ??= new AppendFile(`${this.path}.times`);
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
