import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { CellrigError, codeOf, messageOf } from '@cellrig/core';
import { displayPath } from '@cellrig/core/internal';

export type Files = Readonly<Record<string, string>>;

/** The files of a directory under templates/, by path, with each `__NAME__` in paths and texts replaced. */
export function readTemplate(name: string, values: Readonly<Record<string, string>> = {}): Files {
  const root = join(dirname(createRequire(import.meta.url).resolve('@cellrig/cli/package.json')), 'templates', name);
  const fill = (text: string): string => text.replace(/__([A-Z]+)__/g, (found, key: string) => values[key] ?? found);
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(root, path)).isFile(),
  );
  // npm does not pack a .gitignore, and tools would take a package.json for one of our own.
  const target = (path: string): string => fill(path.replace(/(^|\/)dot-/, '$1.').replace(/\.template$/, ''));
  return Object.fromEntries(paths.map((path) => [target(path), fill(readFileSync(join(root, path), 'utf8'))]));
}

/** Writes all of the files, or none if one of them is there already. An existing .gitignore is left as it is. */
export function writeNew(dir: string, files: Files): void {
  const exists = (path: string): boolean =>
    writingTo(dir, () => lstatSync(join(dir, path), { throwIfNoEntry: false }) !== undefined);
  const fresh = Object.entries(files).filter(([path]) => path !== '.gitignore' || !exists(path));
  const taken = fresh.filter(([path]) => exists(path)).map(([path]) => displayPath(join(dir, path)));
  if (taken.length > 0) {
    throw new CellrigError('conflict', `nothing was written, since these exist already:\n  ${taken.join('\n  ')}`);
  }
  writeAll(dir, Object.fromEntries(fresh));
}

export function writeAll(dir: string, files: Files): void {
  writingTo(dir, () => {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      writeFileSync(join(dir, path), content);
    }
  });
}

function writingTo<T>(dir: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const reason = ['ENOTDIR', 'EEXIST'].includes(codeOf(cause) ?? '')
      ? 'a file stands where a directory belongs'
      : messageOf(cause);
    throw new CellrigError('invalid', `cannot write here: ${reason}`, { origin: { file: resolve(dir) }, cause });
  }
}
