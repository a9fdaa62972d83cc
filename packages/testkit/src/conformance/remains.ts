import { readdirSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { MARK, markedProcesses } from '../lab/marked-processes.js';

/** What is on its way out gets this many seconds at most. */
const GRACE = 10;

/** What `look` still finds after a grace period. Resolves at once when it finds nothing. */
export async function lingering(
  look: () => readonly string[] | Promise<readonly string[]>,
  seconds: number,
): Promise<readonly string[]> {
  const deadline = Date.now() + Math.min(seconds, GRACE) * 1000;
  for (;;) {
    const found = await look();
    if (found.length === 0 || Date.now() >= deadline) return found;
    await sleep(25);
  }
}

/** Returns a function that names the lab's programs and this process's sockets that have come since and stay. */
export function watchForRemains(): (seconds: number) => Promise<readonly string[]> {
  const before = inventory();
  const added = (): string[] => [...inventory()].filter(([id]) => !before.has(id)).map(([, name]) => name);
  return async (seconds) => [...new Set(await lingering(added, seconds))];
}

/** Descriptions, by something that tells one thing from another. */
function inventory(): Map<number | string, string> {
  const programs = markedProcesses(process.env[MARK] ?? '');
  return new Map<number | string, string>([
    ...programs.map(({ pid, command }) => [pid, `the program ${command}`] as const),
    ...sockets().map((id) => [id, 'an open socket'] as const),
  ]);
}

function sockets(): string[] {
  return readdirSync('/proc/self/fd').flatMap((fd) => {
    try {
      const target = readlinkSync(`/proc/self/fd/${fd}`);
      return target.startsWith('socket:') ? target : [];
    } catch {
      // The descriptor of the listing itself.
      return [];
    }
  });
}
