import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { CellrigError, type ArchiveDefinition, type Logger } from '@cellrig/core';
import { execa } from 'execa';
import { packTrial, type Prefix } from '../pack.js';
import { PrivateApt } from './apt.js';
import { assemblePrefix } from './prefix.js';
import { recipeOf } from './recipe.js';

/** apt names a download PACKAGE_VERSION_ARCH.deb. */
const versionOf = (deb: string): string => decodeURIComponent(basename(deb).split('_')[1] ?? '');

/** Makes a trial of Debian's packages, or adds them to one. It needs no root and installs nothing. */
export async function debianTrial(
  dir: string,
  archives: readonly ArchiveDefinition[],
  log: Logger,
  scratchParent: string,
): Promise<void> {
  const recipe = recipeOf(archives);
  if (recipe.length === 0)
    throw new CellrigError(
      'not-found',
      'no installed plugin takes programs from Debian. Try "npm install @cellrig/osmo-core"',
    );
  const packages = [...new Set(recipe.flatMap(({ debianPackages }) => debianPackages))];
  const scratch = await mkdtemp(resolve(scratchParent, 'cellrig-debian-'));
  try {
    log.log(`Downloading ${packages.join(', ')} and their libraries from Debian; nothing is installed`);
    const debs = await (await PrivateApt.open(join(scratch, 'apt'), log)).download(packages);

    const pool = join(scratch, 'pool');
    await mkdir(pool);
    await Promise.all([...debs].map(([name, deb]) => execa('dpkg-deb', ['--extract', deb, join(pool, name)])));
    const prefixes = await Promise.all(
      recipe.map(async ({ name, debianPackages }, index): Promise<Prefix> => {
        const prefix = join(scratch, `prefix-${index}`);
        await assemblePrefix(prefix, debianPackages, pool);
        return { name, dir: prefix };
      }),
    );
    await packTrial(dir, prefixes, log);
    // Reports then name the versions under test, where they would name commits.
    const versions = packages.map((name) => `${versionOf(debs.get(name) ?? '')} ${name}\n`);
    await writeFile(join(dir, 'debian_git_hashes.txt'), versions.join(''));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
