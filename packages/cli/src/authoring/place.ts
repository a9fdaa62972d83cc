import { displayPath } from '@cellrig/core/internal';

/** A directory within a sentence, where "." would read as punctuation. */
export function placeOf(dir: string): string {
  return dir === process.cwd() ? 'the current directory' : displayPath(dir);
}

/** What to type in order to run a command in a directory. */
export function commandIn(dir: string, command: string): string {
  if (dir === process.cwd()) return command;
  const path = displayPath(dir).replace(/^-/, './-');
  return `cd ${/^[\w./@-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`} && ${command}`;
}
