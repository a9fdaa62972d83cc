import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const literal = (text: string): string => text.replace(/[^\w-]/g, '\\$&');
const wildcard = (character: string): string => ({ '*': '.*', '?': '.' })[character] ?? literal(character);

/** PATTERNS in ssh_config(5): one of them has to match, and none that begins with `!`. */
export function matchesList(patterns: readonly string[], name: string): boolean {
  const matching = patterns.filter((pattern) =>
    new RegExp(`^${pattern.replace(/^!/, '').replace(/./gs, wildcard)}$`, 's').test(name),
  );
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** glob(7), in lexical order. */
export function filesMatching(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return existsSync(pattern) ? [pattern] : [];
  const own = basename(pattern);
  const source = own.replace(/\[(!?)(\]?[^\]]*)\]|\\(.)|./gs, (whole, not?: string, set?: string, escaped?: string) => {
    if (set !== undefined) return `[${not ? '^' : ''}${literal(set)}]`;
    return escaped === undefined ? wildcard(whole) : literal(escaped);
  });
  const names = new RegExp(`^${own.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 's');
  return filesMatching(dirname(pattern))
    .filter((dir) => statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((dir) =>
      readdirSync(dir)
        .filter((name) => names.test(name))
        .sort()
        .map((name) => join(dir, name)),
    );
}
