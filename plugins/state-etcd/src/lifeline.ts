import { execFile } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** A pipe that a run hands down to its programs. Nothing is written: its reader learns when the last of them has gone. */
export class Lifeline {
  readonly readFd: number;
  writeFd: number;

  /** Node gives no access to pipe(2), nor to the descriptors of a child's pipes. */
  static async open(): Promise<Lifeline> {
    const dir = mkdtempSync(join(tmpdir(), 'cellrig-'));
    try {
      await promisify(execFile)('mkfifo', ['--', join(dir, 'pipe')]);
      return new Lifeline(join(dir, 'pipe'));
    } finally {
      rmSync(dir, { recursive: true });
    }
  }

  private constructor(path: string) {
    this.writeFd = openSync(path, constants.O_RDWR);
    this.readFd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  }

  /** Whether no program has it any more. It takes letting go of it to see that, so `writeFd` is a new one afterwards. */
  isOursAlone(): boolean {
    closeSync(this.writeFd);
    this.writeFd = -1;
    try {
      if (readSync(this.readFd, Buffer.alloc(1)) > 0) return false;
      this.writeFd = openSync(`/proc/self/fd/${this.readFd}`, constants.O_RDWR);
      return true;
    } catch {
      // A pipe that still has a writer gives EAGAIN.
      return false;
    }
  }

  close(): void {
    if (this.writeFd >= 0) closeSync(this.writeFd);
    closeSync(this.readFd);
  }
}
