import { CellrigError } from '../base/errors.js';
import type { Origin } from '../base/origin.js';

/** `${…}`, a tag or block, or a control line: all that Mako would act on. */
const TEMPLATE_SYNTAX = /\$\{[^}\n]*\}?|<\/?%|^[ \t]*%(?!YAML|TAG)/gm;

/** Splits `a,b\,c` at its commas. `\,` is a comma within a parameter, and `\\` a backslash. */
export function splitParameters(list: string): string[] {
  if (list === '') return [];
  const parameters = [''];
  for (const [token] of list.matchAll(/\\[\\,]|[^]/g)) {
    if (token === ',') parameters.push('');
    else parameters.push(`${parameters.pop() ?? ''}${token.slice(-1)}`);
  }
  return parameters;
}

/** Replaces each `${paramN}` in a scenario's text. Lines stay where they are, so that origins hold. */
export function substitute(text: string, file: string, parameter: (number: number) => string | undefined): string {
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
    return value;
  });
}
