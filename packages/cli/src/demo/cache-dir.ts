import { accessSync, constants, mkdirSync } from 'node:fs';
import { CellrigError, messageOf } from '@cellrig/core';
import { cachePath } from '@cellrig/runner/prewarm';

/** Where the demo keeps what it downloads and builds. It may be deleted at any time between runs. */
export function cacheDir(): string {
  const dir = cachePath();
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
