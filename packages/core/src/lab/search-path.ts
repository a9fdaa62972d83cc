import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CellrigError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { displayPath } from '../base/origin.js';
import { isFile } from '../files/text.js';
import { nodeModulesAbove } from '../plugin/discovery.js';
import type { Scalar } from '../tree/tree.js';

/** An item of `suites_dir` or `scenarios_dir`: a path, or `npm:PACKAGE` for where that package keeps such files. */
export function directoryOf(
  { text, origin }: Scalar,
  what: 'suites' | 'scenarios',
  labDir: string,
  pluginDirs: readonly string[],
): string {
  const name = /^npm:(.+)/.exec(text)?.[1];
  if (name === undefined) return resolve(labDir, text);
  const places = [...nodeModulesAbove(labDir), ...pluginDirs].map((modules) => join(modules, name));
  const dir = places.find((place) => isFile(join(place, 'package.json')));
  if (dir === undefined) {
    throw new CellrigError('not-found', `the package ${name} is not installed. Install it with: npm install ${name}`, {
      origin,
    });
  }
  const { directories } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')) as {
    directories?: Partial<Record<string, string>>;
  };
  return resolve(realpathSync(dir), directories?.[what] ?? what);
}

/** The names in a directory, sorted, without hidden ones. None if it cannot be read. */
export function namesIn(dir: string): string[] {
  try {
    return readdirSync(dir)
      .filter((name) => !name.startsWith('.'))
      .sort();
  } catch {
    return [];
  }
}

/** A name may reach into a subdirectory, and never out of its directory. */
export function staysInside(name: string): boolean {
  return !name.includes('\0') && name.split('/').every((part) => !['', '.', '..'].includes(part));
}

export function requireInside(what: string, name: string): void {
  if (!staysInside(name)) {
    throw new CellrigError('invalid', `${JSON.stringify(name)} is no ${what} name: it must stay inside ${what}s_dir`);
  }
}

export function notFound(what: string, name: string, dirs: readonly string[], known: Iterable<string>): CellrigError {
  const where = dirs.map(displayPath).join(', ') || `${what}s_dir, which is empty`;
  return new CellrigError('not-found', `there is no ${what} "${name}" in ${where}.${didYouMean(name, known)}`);
}
