import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';

export async function kernelHasSctp(): Promise<boolean> {
  if (existsSync('/proc/net/sctp')) return true;
  // Asking for a socket makes the kernel load its module. Node cannot ask, and every Debian system has Perl.
  // It gets no LD_PRELOAD, or the fallback of an outer demo would answer.
  const probe = ['-e', 'socket(my $s, 2, 1, 132) or exit 1'];
  return new Promise((resolve) =>
    execFile('perl', probe, { env: { PATH: process.env.PATH } }, (error) => resolve(!error)),
  );
}
