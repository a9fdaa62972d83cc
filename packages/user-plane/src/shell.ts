import { text } from 'node:stream/consumers';
import { CellrigError, type Host } from '@cellrig/core';

/**
 * Runs a short script on a host and resolves to its output, without a directory of its own in the results.
 * `what` completes "cannot …". The arguments reach the script as `$1`, `$2` and so on.
 */
export async function shell(host: Host, what: string, script: string, ...args: string[]): Promise<string> {
  // Debian keeps `ip` out of a user's PATH.
  const child = await host.spawn({ argv: ['sh', '-c', `PATH=$PATH:/usr/sbin:/sbin; ${script}`, 'sh', ...args] });
  const [stdout, stderr, exit] = await Promise.all([text(child.stdout), text(child.stderr), child.exited]);
  if (exit.code === 0) return stdout;
  throw new CellrigError('process-failed', `cannot ${what} on ${host.name}: ${exit.cause ?? stderr.trim()}`);
}
