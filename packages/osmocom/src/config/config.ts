import { CellrigError } from '@cellrig/core';

type Word = string | number;
type Lines = Config | false | undefined | readonly Lines[];

/** Lines of an Osmocom config file. Only `cfg` makes them, so none holds a value that was not checked. */
class Config {
  constructor(readonly lines: readonly string[]) {}

  toString(): string {
    return this.lines.map((line) => `${line}\n`).join('');
  }
}

export type { Config };

/** Stands for a value in a template. No template contains it: it is for private use in Unicode. */
const HOLE = '\u{e000}';

/**
 * Writes config lines as they will stand in the file, less the template's own indentation:
 *
 *     cfg`
 *       network
 *        short name ${name}
 *        ${cells.map(cellConfig)}
 *     `
 *
 * A value within a line is one word, or a list of words. A value alone on its line is more lines, or `false` or
 * `undefined` for none. Osmocom's parser knows no quoting, so a word with a space or a line break is refused.
 */
export function cfg(template: TemplateStringsArray, ...values: readonly (Word | readonly Word[] | Lines)[]): Config {
  const rows = template
    .join(HOLE)
    .split('\n')
    .filter((row) => row.trim() !== '');
  const margin = Math.min(...rows.map((row) => row.search(/\S/)));
  let next = 0;
  return new Config(
    rows.flatMap((indented) => {
      const row = indented.slice(margin).trimEnd();
      if (row.trim() === HOLE) return linesOf(values[next++]).map((line) => row.slice(0, -1) + line);
      return row.replaceAll(HOLE, () => wordsOf(values[next++], row));
    }),
  );
}

function linesOf(value: unknown): readonly string[] {
  if (value instanceof Config) return value.lines;
  if (Array.isArray(value)) return value.flatMap(linesOf);
  if (value === false || value === undefined) return [];
  throw new TypeError('a value alone on its line has to be made by cfg');
}

function wordsOf(value: unknown, row: string): string {
  if (Array.isArray(value) && value.length > 0) return value.map((word) => wordsOf(word, row)).join(' ');
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (typeof value === 'string' && /^[^\s\p{Cc}]+$/u.test(value)) return value;
  const line = row.trim().replaceAll(HOLE, '…');
  throw new CellrigError(
    'invalid',
    `${JSON.stringify(value)} cannot stand in the config line "${line}": Osmocom takes one word there, without spaces or line breaks`,
  );
}
