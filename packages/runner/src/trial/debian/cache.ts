import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ArchiveDefinition, Logger } from '@cellrig/core';
import { whileLocked } from '../lock.js';
import { recipeOf } from './recipe.js';

/** Raise it when the same packages should give a different trial. */
const LAYOUT_VERSION = 1;

/** A home directory may outlive a release or be shared by machines, so the system is part of each key. */
function keyOf(content: unknown): string {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const key = JSON.stringify([LAYOUT_VERSION, process.arch, release, content]);
  return createHash('sha256').update(key).digest('hex').slice(0, 12);
}

/** The directory with the files of one Debian package, which is downloaded on first use. */
export async function cachedDebianPackage(cacheDir: string, name: string, log: Logger): Promise<string> {
  const dir = join(cacheDir, 'packages', keyOf(name), name);
  if (existsSync(dir)) return dir;
  await whileLocked(dirname(dir), async () => {
    if (!existsSync(dir)) await (await import('./package.js')).unpackDebianPackage(name, dir, log);
  });
  return dir;
}

/** The trial of Debian's packages for these archives, made on first use. */
export async function cachedDebianTrial(
  cacheDir: string,
  archives: readonly ArchiveDefinition[],
  log: Logger,
): Promise<string> {
  const trial = join(cacheDir, 'trials', keyOf(recipeOf(archives)), 'debian');
  if (existsSync(trial)) return trial;

  const draft = `${trial}.draft`;
  if (existsSync(draft)) log.log("Waiting for any other cellrig that is downloading Debian's packages");
  await whileLocked(dirname(trial), async () => {
    if (existsSync(trial)) return;
    const { debianTrial } = await import('./from-debian.js');
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft);
    try {
      await debianTrial(join(draft, 'trial'), archives, log, draft);
      await rename(join(draft, 'trial'), trial);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  });
  return trial;
}
