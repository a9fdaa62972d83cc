import { CellrigError } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import { readText } from '../files/text.js';
import { readMapping } from '../files/yaml.js';
import type { Mapping } from '../tree/tree.js';

/** `${…}`, a tag or block, or a control line: all that Mako would act on. */
const TEMPLATE_SYNTAX = /\$\{[^}\n]*\}?|<\/?%|^[ \t]*%(?!YAML|TAG)/gm;
/** Between two of Unicode's noncharacters, which no text has. */
const MARK = /\ufdd0(\d+)\ufdd1/g;

/** Splits `a,b\,c` at its commas. Within a parameter, `\,` is a comma, `\+` a plus and `\\` a backslash. */
export function splitParameters(list: string): string[] {
  if (list === '') return [];
  const parameters = [''];
  for (const [token] of list.matchAll(/\\[\\,+]|[^]/g)) {
    if (token === ',') parameters.push('');
    else parameters.push(`${parameters.pop() ?? ''}${token.slice(-1)}`);
  }
  return parameters;
}

/**
 * Reads a scenario with its parameters. YAML sees only marks in their places, so no parameter can begin a comment, end
 * a value or add a key.
 */
export function readTemplate(file: string, parameter: (number: number) => string | undefined): Mapping {
  const values: string[] = [];
  // As long as what it stands for, so that columns hold.
  const mark = (value: string, length: number): string =>
    `\ufdd0${String(values.push(value) - 1).padStart(length - 2, '0')}\ufdd1`;
  const marked = substitute(readText(file), file, parameter, mark);
  return readMapping(file, marked, (source) => source.replace(MARK, (_, index: string) => values[Number(index)] ?? ''));
}

function substitute(
  text: string,
  file: string,
  parameter: (number: number) => string | undefined,
  mark: (value: string, length: number) => string,
): string {
  return text.replace(TEMPLATE_SYNTAX, (found: string, offset: number) => {
    const lines = text.slice(0, offset).split('\n');
    const before = lines.at(-1) ?? '';
    if (before.trimStart().startsWith('#')) return found;

    const origin: Origin = { file, line: lines.length, column: before.length + 1 };
    const refuse = (message: string): CellrigError => new CellrigError('invalid', message, { origin });
    const number = /^\$\{\s*param([1-9]\d*)\s*\}$/.exec(found)?.[1];
    if (number === undefined) {
      throw refuse(`"${found.trim()}" is Mako syntax; a scenario can use only \${param1}, \${param2} and so on`);
    }
    const value = parameter(Number(number));
    if (value === undefined) throw refuse(`parameter ${number} is missing; parameters follow the @, as in name@a,b`);
    if (/[\p{Cc}\u2028\u2029]/u.test(value))
      throw refuse(`parameter ${number} contains a line break or control character`);
    return mark(value, found.length);
  });
}
