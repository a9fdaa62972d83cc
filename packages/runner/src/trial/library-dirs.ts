import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Those of these directories that exist, each followed by its multiarch ones, such as x86_64-linux-gnu. */
export function withMultiarch(dirs: readonly string[]): string[] {
  return dirs
    .filter((dir) => existsSync(dir))
    .flatMap((dir) => [dir, ...readdirSync(dir).flatMap((name) => (name.includes('-linux-') ? join(dir, name) : []))]);
}
