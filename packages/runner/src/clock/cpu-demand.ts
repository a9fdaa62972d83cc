import { closeSync, openSync, readSync } from 'node:fs';

const line = Buffer.alloc(128);

/** What a process has asked of the processors, as the kernel counts it. The file stays open, since it is read often. */
export class CpuDemand {
  readonly #fd: number | undefined;

  constructor(pid: number) {
    try {
      this.#fd = openSync(`/proc/${pid}/schedstat`, 'r');
    } catch {
      // It has ended, or the kernel keeps no such count.
    }
  }

  /** Milliseconds that it has run or waited to run. Undefined if that is not known. */
  read(): number | undefined {
    if (this.#fd === undefined) return undefined;
    try {
      const length = readSync(this.#fd, line, 0, line.length, 0);
      const [ran = 0, waited = 0] = line.toString('latin1', 0, length).split(' ').map(Number);
      return (ran + waited) / 1e6;
    } catch {
      return undefined;
    }
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
  }
}
