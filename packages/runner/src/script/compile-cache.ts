import * as module from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** From Node 22.10 on. */
const { enableCompileCache, flushCompileCache } = module as {
  enableCompileCache?: (dir: string) => unknown;
  flushCompileCache?: () => void;
};

/** Where cellrig keeps what it can make again. */
export function cachePath(): string {
  const { CELLRIG_CACHE_DIR = '', XDG_CACHE_HOME = '' } = process.env;
  return resolve(CELLRIG_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'cellrig'));
}

/**
 * Lets Node keep what it compiles from here on, in the user's own cache and not in the shared /tmp. Node writes it at
 * exit, or when the returned function is called.
 */
export function useCompileCache(): () => void {
  try {
    enableCompileCache?.(join(cachePath(), 'node'));
  } catch {
    // A user without a home starts a little slower.
  }
  return () => flushCompileCache?.();
}
