import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** In the environment of a lab's commands. All that they start inherits it, even after its parent has gone. */
export const MARK = 'CELLRIG_TESTKIT_LAB';

export interface Marked {
  readonly pid: number;
  readonly command: string;
}

export function markedProcesses(value: string): Marked[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      const read = (file: string): string[] => readFileSync(`/proc/${pid}/${file}`, 'utf8').split('\0');
      try {
        const isMarked = read('environ').includes(`${MARK}=${value}`);
        return isMarked ? [{ pid: Number(pid), command: read('cmdline').join(' ').trim() }] : [];
      } catch {
        // It has ended, or is another user's.
        return [];
      }
    });
}

/** The marked processes that are still there after some seconds. Resolves at once when there are none. */
export async function survivors(value: string, seconds: number): Promise<Marked[]> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const found = markedProcesses(value);
    if (found.length === 0 || Date.now() >= deadline) return found;
    await sleep(25);
  }
}
