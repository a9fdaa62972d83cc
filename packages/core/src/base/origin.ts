import { relative } from 'node:path';

/** Where a value was written. Lines and columns count from 1; a value that comes from code has neither. */
export interface Origin {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** A path as short as the working directory allows. */
export function displayPath(path: string): string {
  if (!path.startsWith('/')) return path;
  const short = relative(process.cwd(), path) || '.';
  return short.startsWith('..') ? path : short;
}

/** `file:line:column`, the form that editors and terminals make a link of. */
export function formatOrigin({ file, line, column }: Origin): string {
  return [displayPath(file), line, column].filter((part) => part !== undefined).join(':');
}

/** `file:line`. */
export function formatLine({ file, line }: Origin): string {
  return formatOrigin({ file, line });
}
