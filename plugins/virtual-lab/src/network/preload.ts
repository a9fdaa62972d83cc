import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CellrigError, messageOf } from '@cellrig/core';
import { cached } from '../cache.js';
import { shipped } from '../shipped.js';

// Fortified headers define read() and recv() themselves.
const FLAGS = ['-shared', '-fPIC', '-O2', '-U_FORTIFY_SOURCE', '-fvisibility=hidden', '-pthread'];

/** A library of preload/, compiled on first use. */
export async function preloadLibrary(
  name: 'sctp-fallback' | 'one-group' | 'clock-gaps',
  cacheDir: string,
): Promise<string> {
  const sourceDir = shipped(`preload/${name}`);
  const files = readdirSync(sourceDir).map((file) => join(sourceDir, file));
  const inputs = [process.arch, FLAGS, files.map((file) => readFileSync(file, 'utf8'))];
  const dir = await cached(join(cacheDir, 'preload'), inputs, async (draft) => {
    const sources = files.filter((file) => file.endsWith('.c'));
    const args = [...FLAGS, '-o', join(draft, `${name}.so`), ...sources, '-ldl'];
    await promisify(execFile)('cc', args).catch((error: unknown) => {
      const advice = 'It needs a C compiler. As root: apt-get install gcc libc6-dev';
      throw new CellrigError('not-found', `cannot build ${name}.so. ${advice}\n${messageOf(error)}`);
    });
  });
  return join(dir, `${name}.so`);
}
