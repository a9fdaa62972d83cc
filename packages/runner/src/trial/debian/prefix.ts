import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CellrigError } from '@cellrig/core';
import { execa } from 'execa';
import { withMultiarch } from '../library-dirs.js';

/** Where the parts of a Debian package go in an install prefix. */
const LAYOUT = { bin: 'bin', sbin: 'bin', 'usr/bin': 'bin', 'usr/sbin': 'bin', 'usr/share': 'share', etc: 'etc' };

/** The libraries that the loader takes from the pool for these programs, under the names that it asks for. */
async function librariesOf(programs: readonly string[], pool: string): Promise<string[]> {
  // The loader splits its search path at colons, so the pool's own path stays out of it.
  const searchPath = readdirSync(pool)
    .flatMap((name) => withMultiarch([join(pool, name, 'lib'), join(pool, name, 'usr/lib')]))
    .map((dir) => `.${dir.slice(pool.length)}`);
  // ldd fails for a script, which has nothing to bring along.
  const { stdout } = await execa('ldd', programs, {
    cwd: pool,
    env: { LD_LIBRARY_PATH: searchPath.join(':'), LD_PRELOAD: '', LC_ALL: 'C' },
    reject: false,
  });
  const missing = /(\S+) => not found/.exec(stdout)?.[1];
  if (missing) throw new CellrigError('not-found', `no package that Debian lists as a dependency has ${missing}`);
  return [...new Set(stdout.match(/(?<= => \.\/)\S+/g))];
}

/**
 * Lays packages out as an install prefix, with the libraries that their programs load.
 * `pool` has a directory for each unpacked package, dependencies included.
 */
export async function assemblePrefix(prefix: string, packages: readonly string[], pool: string): Promise<void> {
  for (const dir of ['bin', 'lib']) mkdirSync(join(prefix, dir), { recursive: true });
  const copy = (from: string, to: string): void => {
    if (existsSync(from)) cpSync(from, join(prefix, to), { recursive: true, verbatimSymlinks: true });
  };
  for (const name of packages) for (const [from, to] of Object.entries(LAYOUT)) copy(join(pool, name, from), to);
  rmSync(join(prefix, 'share/man'), { recursive: true, force: true });

  const programs = readdirSync(join(prefix, 'bin')).map((name) => join(prefix, 'bin', name));
  if (programs.length === 0) throw new CellrigError('not-found', `there is no program in ${packages.join(', ')}`);
  for (const library of await librariesOf(programs, pool)) {
    copy(realpathSync(join(pool, library)), join('lib', basename(library)));
    const [owner = ''] = library.split('/');
    copy(join(pool, owner, 'usr/share/doc', owner, 'copyright'), join('share/doc', owner, 'copyright'));
  }
}
