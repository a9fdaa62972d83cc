import { spawn } from 'node:child_process';
import { once } from 'node:events';

const RELAYED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGWINCH'] as const;

/**
 * Runs a command as if this process had become it, and resolves to its exit status.
 *
 * It gets a session of its own: in ours, one Ctrl-C would reach it twice, from the terminal and from here.
 */
export async function relayTo(
  [command = '', ...args]: readonly string[],
  onStart: (pid: number) => void,
): Promise<number> {
  const child = spawn(command, args, { stdio: 'inherit', detached: true });
  if (child.pid !== undefined) onStart(child.pid);
  const relay = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of RELAYED) process.on(signal, relay);
  try {
    const [status] = (await once(child, 'exit')) as [number | null];
    return status ?? 1;
  } finally {
    for (const signal of RELAYED) process.off(signal, relay);
  }
}
