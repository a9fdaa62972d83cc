import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, open } from 'node:fs/promises';

/**
 * Makes a directory, and does work while no other process does any in it.
 *
 * flock(1) locks the descriptor that it inherits, and the kernel frees that lock however this process ends.
 */
export async function whileLocked(dir: string, work: () => Promise<void>): Promise<void> {
  await mkdir(dir, { recursive: true });
  const handle = await open(dir, 'r');
  try {
    const flock = spawn('flock', ['3'], { stdio: ['ignore', 'ignore', 'inherit', handle.fd] });
    const [status] = (await once(flock, 'exit')) as [number | null];
    if (status !== 0) throw new Error(`flock could not lock ${dir}`);
    await work();
  } finally {
    await handle.close();
  }
}
