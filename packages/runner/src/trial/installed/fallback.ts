import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ArchiveDefinition, Logger, Sysroot, Trial } from '@cellrig/core';
import { whileLocked } from '../lock.js';
import { contentsOf } from './contents.js';
import { installablesOf, locate, whyNotInstalled, type Installable } from './programs.js';

export interface Fallback {
  readonly archives: readonly ArchiveDefinition[];
  readonly cacheDir: string;
}

/** A prefix of links. It takes no room and no time to make, and a program that is built again is new in it at once. */
async function linkedPrefix(archive: Installable, cacheDir: string): Promise<Sysroot> {
  const contents = [...(await contentsOf(archive))];
  const digest = createHash('md5').update(JSON.stringify(contents)).digest('hex');
  const dir = join(cacheDir, 'installed', `${archive.name}-${digest.slice(0, 12)}`);
  const make = async (): Promise<void> => {
    if (existsSync(dir)) return;
    const draft = `${dir}.draft`;
    await rm(draft, { recursive: true, force: true });
    for (const part of ['bin', 'lib']) await mkdir(join(draft, part), { recursive: true });
    await Promise.all(contents.map(([place, file]) => symlink(file, join(draft, place))));
    await rename(draft, dir);
  };
  if (!existsSync(dir)) await whileLocked(dirname(dir), make);
  return { name: archive.name, dir, digest };
}

/** The trial, with the programs on PATH for the archives that it lacks. Those run only on this machine. */
export function withInstalled(trial: Trial, { archives, cacheDir }: Fallback, log: Logger): Trial {
  const installables = installablesOf(archives);
  const standIn = (name: string, runLabel?: string): Installable | undefined =>
    runLabel || trial.has(name) ? undefined : installables.find((archive) => archive.name === name);
  const sysroots = new Map<Installable, Promise<Sysroot>>();
  const open = async (archive: Installable): Promise<Sysroot> => {
    const sysroot = await linkedPrefix(archive, cacheDir);
    log.log(`${archive.name}: from PATH, in ${dirname(locate(archive.programs[0] ?? '') ?? '')}`);
    return sysroot;
  };
  return {
    dir: trial.dir,
    has(name, runLabel) {
      const archive = standIn(name, runLabel);
      return archive ? whyNotInstalled(archive) === undefined : trial.has(name, runLabel);
    },
    sysroot(name, runLabel) {
      const archive = standIn(name, runLabel);
      if (!archive) return trial.sysroot(name, runLabel);
      const sysroot = sysroots.get(archive) ?? open(archive);
      sysroots.set(archive, sysroot);
      return sysroot;
    },
  };
}
