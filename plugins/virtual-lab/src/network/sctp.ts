import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CellrigError, messageOf } from '@cellrig/core';
import { cached } from '../cache.js';
import { requirePrograms } from '../programs.js';
import { shipped } from '../shipped.js';

const run = promisify(execFile);

// Fortified headers define read() and recv() themselves.
const FLAGS = ['-shared', '-fPIC', '-O2', '-U_FORTIFY_SOURCE', '-fvisibility=hidden', '-pthread'];
const LIBRARY = 'sctp-fallback.so';

export async function kernelHasSctp(): Promise<boolean> {
  if (existsSync('/proc/net/sctp')) return true;
  // Asking for a socket makes the kernel load its module. Node cannot ask, and every Debian system has Perl.
  const probe = run('perl', ['-e', 'socket(my $s, 2, 1, 132) or exit 1'], { env: { PATH: process.env.PATH } });
  return probe.then(
    () => true,
    () => false,
  );
}

/** The library that stands in for the kernel's SCTP, compiled on first use. */
export async function sctpFallback(cacheDir: string): Promise<string> {
  const files = readdirSync(shipped('sctp')).map((name) => join(shipped('sctp'), name));
  const inputs = [process.arch, FLAGS, files.map((file) => readFileSync(file, 'utf8'))];
  const dir = await cached(join(cacheDir, 'sctp'), inputs, async (draft) => {
    requirePrograms('This kernel has no SCTP, and building the fallback', { cc: 'gcc libc6-dev' });
    const sources = files.filter((file) => file.endsWith('.c'));
    await run('cc', [...FLAGS, '-o', join(draft, LIBRARY), ...sources, '-ldl']).catch((error: unknown) => {
      const advice = 'It needs the C headers: apt-get install libc6-dev';
      throw new CellrigError('process-failed', `cannot build the SCTP fallback. ${advice}\n${messageOf(error)}`);
    });
  });
  return join(dir, LIBRARY);
}
