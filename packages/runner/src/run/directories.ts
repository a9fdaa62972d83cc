import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';

/** In bytes, with room for a number and an extension below the file systems' 255. */
const LONGEST_NAME = 200;

/** One path component, whatever the text holds. */
export function safeName(name: string): string {
  const plain = name.replace(/[/\p{Cc}]/gu, '_').replace(/^\.*$/, '_');
  return Buffer.from(plain).subarray(0, LONGEST_NAME).toString();
}

/** Makes a new directory. A name that is taken gets a number. */
export function freshDirectory(parent: string, name: string): string {
  for (let number = 1; ; number++) {
    const dir = join(parent, number === 1 ? safeName(name) : `${safeName(name)}_${number}`);
    try {
      mkdirSync(dir);
      return dir;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Makes `run.DATE_TIME` in `outDir` and points `last_run` at it. A trial that is its own `outDir` is `taken`. */
export function createRunDirectory(outDir: string, trialDir: string): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  try {
    mkdirSync(outDir, { recursive: true });
    if (outDir === trialDir) writeFileSync(join(outDir, 'taken'), '');
    const dir = freshDirectory(outDir, `run.${local.slice(0, 19).replace('T', '_').replaceAll(':', '-')}`);
    // Made inside the new directory and moved, so that there is a last_run at every moment.
    symlinkSync(basename(dir), join(dir, 'last_run'));
    renameSync(join(dir, 'last_run'), join(outDir, 'last_run'));
    return dir;
  } catch (error) {
    const message = `cannot make a run directory: ${messageOf(error)}. Choose another place with --out.`;
    throw new CellrigError('invalid', message, { origin: { file: outDir }, cause: error });
  }
}
