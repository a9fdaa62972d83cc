import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '@cellrig/core';

/** In the directory of a run that was recorded as it went. It has the run's key, wherever the directory is moved. */
export const KEY_FILE = 'history.id';

export function keyIn(runDir: string): string | undefined {
  try {
    return readFileSync(join(runDir, KEY_FILE), 'utf8').trim() || undefined;
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}
