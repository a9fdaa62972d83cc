import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ArchiveDefinition, InstalledPrograms } from '@cellrig/core';

/** An archive that can be made of programs on PATH. */
export interface Installable extends InstalledPrograms {
  readonly name: string;
}

/** One per name, however many plugins declare it. */
export function installablesOf(archives: readonly ArchiveDefinition[]): Installable[] {
  const declared = archives.flatMap(({ name, installed }) => (installed ? { name, ...installed } : []));
  return [...new Map(declared.map((archive) => [archive.name, archive])).values()];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The file that a shell would run. */
export function locate(program: string): string | undefined {
  const dirs = (process.env.PATH ?? '').split(':').filter(Boolean);
  return dirs.map((dir) => resolve(dir, program)).find(isProgram);
}

/** Which of its programs PATH lacks, and how to get them. Undefined if it lacks none. */
export function whyNotInstalled({ programs, howToGet }: Installable): string | undefined {
  const missing = programs.filter((program) => locate(program) === undefined);
  if (missing.length === 0) return undefined;
  const named = missing.length > 3 ? `${missing[0] ?? ''} and ${missing.length - 1} more` : missing.join(', ');
  return `PATH lacks ${named}. ${howToGet}`;
}
