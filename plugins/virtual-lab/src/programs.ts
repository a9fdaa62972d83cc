import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CellrigError } from '@cellrig/core';

/** Debian package names, by the program that each is wanted for. */
export type Programs = Readonly<Record<string, string>>;

/** Debian keeps sbin off an ordinary user's path, and inside the lab that user is root. */
export const searchPath = (): string => `${process.env.PATH ?? '/usr/bin:/bin'}:/usr/sbin:/sbin`;

/** The command that installs those of the programs that this machine lacks, if it lacks any. */
export function installCommandFor(programs: Programs): string | undefined {
  const dirs = searchPath().split(':');
  const missing = Object.entries(programs).filter(([name]) => !dirs.some((dir) => existsSync(join(dir, name))));
  const packages = new Set(missing.map(([, debianPackage]) => debianPackage));
  return packages.size > 0 ? `apt-get install ${[...packages].join(' ')}` : undefined;
}

export function requirePrograms(purpose: string, programs: Programs): void {
  const command = installCommandFor(programs);
  if (command)
    throw new CellrigError('not-found', `${purpose} needs programs that this machine lacks. As root: ${command}`);
}
