import { spawn } from 'node:child_process';
import { Socket } from 'node:net';
import { basename, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { CellrigError } from '@cellrig/core';

// The first process that loads libfaketime puts its start into shared memory, for all that have its FAKETIME_SHARED.
// At the speed 0, date prints that start. However we end, the pipe closes and the memory is removed.
const HOLD = `
trap '' HUP INT TERM PIPE
echo "$(date +%s%6N) $FAKETIME_SHARED"
read _
unset LD_PRELOAD
for name in $FAKETIME_SHARED; do rm -f "/dev/shm$name" "/dev/shm/sem.\${name#/}"; done`;

/** Starts the moment from which all programs count. It lasts as long as this process. */
export async function startEpoch(library: string): Promise<{ epoch: number; shared: string }> {
  const holder = spawn('sh', ['-c', HOLD], {
    cwd: dirname(library),
    env: { PATH: process.env.PATH, LD_PRELOAD: `./${basename(library)}`, FAKETIME: '+0 x0', NO_FAKE_STAT: '1' },
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
  });
  holder.unref();
  if (holder.stdin instanceof Socket) holder.stdin.unref();
  let answer = '';
  for await (answer of createInterface({ input: holder.stdout })) break;
  holder.stdout.destroy();
  const [, microseconds, shared] = /^(\d+) (\/.+)$/.exec(answer) ?? [];
  if (microseconds === undefined || shared === undefined) {
    holder.stdin.destroy();
    throw new CellrigError('unsupported', `${library} cannot share one clock among programs. Is /dev/shm writable?`);
  }
  return { epoch: Number(microseconds) / 1000, shared };
}
