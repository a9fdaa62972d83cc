import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

export interface Release {
  /** Also the directory of its fixtures. */
  readonly version: string;
  readonly commit: string;
}

/** The releases whose promises hold. */
export const RELEASES: readonly Release[] = [{ version: '1.0.0', commit: '0804a3c6674d4dfe07d70175a9acbde9dd1c3506' }];

/** False in a shallow clone, and in a copy without git. */
export function isInHistory({ commit }: Release): boolean {
  return spawnSync('git', ['cat-file', '-e', `${commit}^{tree}`], { cwd: ROOT }).status === 0;
}

/** Writes the files of a release that match git's pathspecs into `dir`. */
export function extract({ commit }: Release, paths: readonly string[], dir: string): void {
  mkdirSync(dir, { recursive: true });
  const input = execFileSync('git', ['archive', commit, ...paths], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', dir], { input });
}
