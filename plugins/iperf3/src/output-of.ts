import { text } from 'node:stream/consumers';
import { CellrigError, type Host } from '@cellrig/core';

export async function outputOf(host: Host, argv: readonly string[]): Promise<string> {
  const child = await host.spawn({ argv });
  const [stdout, stderr, { code }] = await Promise.all([text(child.stdout), text(child.stderr), child.exited]);
  if (code !== 0)
    throw new CellrigError('process-failed', `${argv.join(' ')} failed on ${host.name}: ${stderr.trim()}`);
  return stdout;
}
