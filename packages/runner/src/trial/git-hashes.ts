import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The commit that each project of a trial was built from, by project: the `HASH PROJECT` lines of `*git_hashes.txt`. */
export async function gitHashes(dir: string): Promise<Record<string, string>> {
  const files = (await readdir(dir, { withFileTypes: true }))
    .filter((entry) => entry.name.endsWith('git_hashes.txt') && (entry.isFile() || entry.isSymbolicLink()))
    .map(({ name }) => join(dir, name))
    .sort();
  const texts = await Promise.all(files.map((file) => readFile(file, 'utf8').catch(() => '')));
  return Object.fromEntries(
    texts
      .flatMap((text) => text.split('\n'))
      .flatMap((line) => {
        const [hash, project] = line.trim().split(/\s+/);
        return hash && project ? [[project, hash]] : [];
      }),
  );
}
