import { existsSync } from 'node:fs';
import { mkdir, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { CellrigError, messageOf, type Logger } from '@cellrig/core';
import { create } from 'tar';
import { checksumLine, CHECKSUMS, isArchiveOf, md5Of, readList } from './checksums.js';
import { whileLocked } from './lock.js';

export interface Prefix {
  /** The archive's name, or `LABEL/NAME` for run nodes with that `run_label`. */
  readonly name: string;
  /** An install prefix: a directory with `bin/`. */
  readonly dir: string;
}

/** No dot in the name, or `a.b` would be taken for a build of `a`. */
const NAME = /^(\w[\w.+-]*\/)?\w[\w+-]*$/;

async function check({ name, dir }: Prefix, trialDir: string): Promise<void> {
  if (!NAME.test(name))
    throw new CellrigError(
      'invalid',
      `"${name}" is no archive name: use NAME or LABEL/NAME, of letters, digits, - and _`,
    );
  if (!(await stat(join(dir, 'bin')).catch(() => undefined))?.isDirectory())
    throw new CellrigError('not-found', `${dir} has no bin/. Give the --prefix that ${name} was installed to`);
  if (`${await realpath(trialDir).catch(() => resolve(trialDir))}/`.startsWith(join(await realpath(dir), '/')))
    throw new CellrigError('invalid', `the trial ${trialDir} lies inside the prefix ${dir}, and would be packed too`);
}

/** Under a name that no run looks for. */
const draftOf = (file: string): string => join(dirname(file), `.${basename(file)}.draft`);

async function write(dir: string, prefixes: readonly Prefix[], log: Logger): Promise<void> {
  const list = join(dir, CHECKSUMS);
  const before = existsSync(list) ? await readList(dir) : [];
  const files = [...prefixes.map(({ name }) => join(dir, `${name}.tgz`)), list];
  const replaced = before.filter(({ path }) =>
    prefixes.some(({ name }) => dirname(path) === dirname(name) && isArchiveOf(basename(name), basename(path))),
  );
  try {
    const packed = await Promise.all(
      prefixes.map(async ({ name, dir: cwd }) => {
        const path = `${name}.tgz`;
        const file = draftOf(join(dir, path));
        await mkdir(dirname(file), { recursive: true });
        // The leading ./ keeps tar from reading a name with @ as another archive.
        const members = (await readdir(cwd)).sort().map((member) => `./${member}`);
        create({ file, cwd, gzip: true, portable: true, strict: true, sync: true }, members);
        return { path, md5: await md5Of(file) };
      }),
    );
    const kept = before.filter((entry) => !replaced.includes(entry));
    await writeFile(draftOf(list), [...kept, ...packed].map(checksumLine).join(''));
    for (const file of files) await rename(draftOf(file), file);
    for (const { path } of replaced.filter((old) => !files.includes(join(dir, old.path)))) {
      log.log(`${path} is superseded: the trial no longer uses it, and it can be deleted`);
    }
  } finally {
    for (const file of files) await rm(draftOf(file), { force: true });
  }
}

/** Adds install prefixes to a trial, or makes one of them. Each takes the place of the archive of its name. */
export async function packTrial(dir: string, prefixes: readonly Prefix[], log: Logger): Promise<void> {
  for (const prefix of prefixes) await check(prefix, dir);
  const twice = prefixes.find(({ name }, index) => prefixes.findIndex((other) => other.name === name) < index);
  if (twice)
    throw new CellrigError('conflict', `two prefixes are named ${twice.name}; a trial has one archive of a name`);
  try {
    await whileLocked(dir, () => write(dir, prefixes, log));
  } catch (error) {
    if (error instanceof CellrigError) throw error;
    throw new CellrigError('invalid', `cannot pack the trial ${dir}: ${messageOf(error)}`, { cause: error });
  }
}
