import { readdirSync } from 'node:fs';
import { CellrigError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { displayPath } from '../base/origin.js';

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
