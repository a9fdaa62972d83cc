import { closeSync, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Log } from '../log/log.js';
import { TimedFile } from '../log/timed-file.js';

const LINE_FEED = 0x0a;
/** A line is held back until its end, so that no secret is cut in two. This bounds that wait. */
const LONGEST_LINE = 64 * 1024;

/** One output stream of a program: kept in a file rather than in memory, and passed on line by line. */
export class Output {
  #file: TimedFile | undefined;
  #start = 0;
  #pending: Buffer = Buffer.alloc(0);

  constructor(
    private readonly log: Pick<Log, 'secrets' | 'lost'>,
    private readonly onLine: (line: string) => void,
  ) {}

  /** Bytes recorded so far. */
  get mark(): number {
    return (this.#file?.size ?? 0) - this.#start;
  }

  get path(): string | undefined {
    return this.#file?.path;
  }

  record(stream: Readable, path: string): void {
    const file = new TimedFile(path, this.log.lost);
    if (this.#file?.path !== path) this.#start = file.size;
    this.#file = file;
    stream.on('data', (chunk: Buffer) => {
      const data = this.#pending.length > 0 ? Buffer.concat([this.#pending, chunk]) : chunk;
      const end = data.lastIndexOf(LINE_FEED) + 1 || (data.length > LONGEST_LINE ? data.length : 0);
      this.#pending = data.subarray(end);
      this.#emit(data.subarray(0, end));
    });
    // A host reports a broken connection as the program's exit.
    stream.on('error', () => undefined);
  }

  close(): void {
    this.#emit(this.#pending);
    this.#pending = Buffer.alloc(0);
    this.#file?.close();
  }

  read(sinceMark = 0): string {
    const buffer = Buffer.alloc(Math.max(0, this.mark - sinceMark));
    let length = 0;
    if (this.#file && buffer.length > 0) {
      const fd = openSync(this.#file.path, 'r');
      try {
        length = readSync(fd, buffer, 0, buffer.length, this.#start + sinceMark);
      } finally {
        closeSync(fd);
      }
    }
    return buffer.toString('utf8', 0, length) + this.log.secrets.mask(this.#pending.toString());
  }

  #emit(data: Buffer): void {
    if (data.length === 0) return;
    const text = data.toString();
    const masked = this.log.secrets.mask(text);
    this.#file?.write(masked === text ? data : Buffer.from(masked));
    for (const line of linesOf(text)) this.onLine(line);
  }
}

export function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
}
