import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from '@cellrig/core';
import { packTrial, type Prefix } from '../pack.js';
import { contentsOf } from './contents.js';
import type { Installable } from './programs.js';

/** Makes a trial of the programs on PATH and their libraries, or adds them to one. The copies stay in `scratch`. */
export async function installedTrial(
  dir: string,
  archives: readonly Installable[],
  log: Logger,
  scratch: string,
): Promise<void> {
  const prefixes: Prefix[] = [];
  for (const archive of archives) {
    const prefix = join(scratch, archive.name);
    for (const [place, file] of await contentsOf(archive))
      await cp(file, join(prefix, place), { recursive: true, dereference: true });
    prefixes.push({ name: archive.name, dir: prefix });
  }
  await packTrial(dir, prefixes, log);
}
