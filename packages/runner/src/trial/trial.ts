import { readdirSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import { CellrigError, type Logger, type Sysroot, type Trial } from '@cellrig/core';
import { ARCHIVE, CHECKSUMS, isArchiveOf, verifyChecksums } from './checksums.js';
import { install } from './install.js';

function filesIn(dir: string): string[] {
  try {
    return readdirSync(dir);
  } catch {
    return [];
  }
}

class TrialDirectory implements Trial {
  readonly #digests: ReadonlyMap<string, string>;
  readonly #log: Logger;
  readonly #sysroots = new Map<string, Promise<Sysroot>>();

  constructor(
    readonly dir: string,
    digests: ReadonlyMap<string, string>,
    log: Logger,
  ) {
    this.#digests = digests;
    this.#log = log;
  }

  has(name: string, runLabel = ''): boolean {
    return this.#archivesOf(name, runLabel).length > 0;
  }

  sysroot(name: string, runLabel = ''): Promise<Sysroot> {
    const key = JSON.stringify([name, runLabel]);
    let sysroot = this.#sysroots.get(key);
    if (!sysroot) {
      sysroot = this.#unpack(name, runLabel);
      this.#sysroots.set(key, sysroot);
      // A full disk may be cleared before the next test asks.
      sysroot.catch(() => this.#sysroots.delete(key));
    }
    return sysroot;
  }

  /** Only what the checksums list counts, so nothing unverified is ever run. */
  #archivesOf(name: string, runLabel: string): [path: string, digest: string][] {
    const label = normalize(`${runLabel || '.'}/.`);
    return [...this.#digests].filter(([path]) => dirname(path) === label && isArchiveOf(name, basename(path)));
  }

  async #unpack(name: string, runLabel: string): Promise<Sysroot> {
    const archives = this.#archivesOf(name, runLabel);
    const [archive] = archives;
    if (!archive || /^\.+$/.test(name)) throw this.#missing(name, runLabel);
    if (archives.length > 1)
      throw new CellrigError(
        'conflict',
        `the trial ${this.dir} has ${archives.length} archives of ${name}: ${archives.map(([path]) => path).join(', ')}. Keep one`,
      );
    const [path, digest] = archive;
    const target = join(dirname(path), name);
    const inst = join(this.dir, 'inst');
    await install({ archive: join(this.dir, path), digest, inst, target }, this.#log);
    return { name, dir: join(inst, target), digest };
  }

  #missing(name: string, runLabel: string): CellrigError {
    const unlisted = filesIn(join(this.dir, runLabel)).find((file) => isArchiveOf(name, file));
    const listed = [...this.#digests.keys()].filter((path) => ARCHIVE.test(path));
    const hint = unlisted
      ? `${join(runLabel, unlisted)} is there, but ${CHECKSUMS} does not list it`
      : `It has ${listed.join(', ') || 'no archives'}. Add your build with \`cellrig trial pack\`, or Debian's, where it has one, with \`cellrig trial from-debian\``;
    return new CellrigError('not-found', `the trial ${this.dir} has no ${join(runLabel, `${name}.*tgz`)}. ${hint}`);
  }
}

/** Opens the build under test, after verifying its checksums. Writes nothing until an archive is asked for. */
export async function openTrial(dir: string, log: Logger): Promise<Trial> {
  const absolute = resolve(dir);
  const stats = await stat(absolute).catch(() => undefined);
  if (!stats?.isDirectory())
    throw new CellrigError('not-found', `the trial ${absolute} ${stats ? 'is not a directory' : 'does not exist'}`);
  return new TrialDirectory(absolute, await verifyChecksums(absolute), log);
}
