import { accessSync, constants, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { CellrigError, messageOf } from '@cellrig/core';

/** Where the demo keeps what it downloads and builds. It may be deleted at any time between runs. */
export function cacheDir(): string {
  const { CELLRIG_CACHE_DIR = '', XDG_CACHE_HOME = '' } = process.env;
  const dir = resolve(CELLRIG_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'cellrig'));
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    throw new CellrigError(
      'invalid',
      `cannot write the cache: ${messageOf(error)}. Set CELLRIG_CACHE_DIR to another place`,
    );
  }
  return dir;
}
