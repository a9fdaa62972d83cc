import { camelCase, indexOfName, snakeCase } from './names.js';
import { unnumbered, type Signature } from './signature.js';

export type Keywords = Readonly<Record<string, unknown>>;

/**
 * Places Python's keyword arguments among the positional ones. `signatures` has the method's own and then those of the
 * methods that it overrides, since a driver may have renamed or dropped a parameter.
 */
export function placeKeywords(
  method: string,
  signatures: readonly Signature[],
  positional: readonly unknown[],
  keywords: Keywords,
): unknown[] {
  const args = [...positional];
  const options: [string, unknown][] = [];
  const optionsAt = signatures.find((signature) => signature.options !== undefined)?.options;

  for (const [keyword, value] of Object.entries(keywords)) {
    const position = positionOf(keyword, signatures);
    if (position === undefined && optionsAt === undefined) throw unexpected(method, keyword, signatures);
    if (position === undefined) options.push([camelCase(keyword), value]);
    else if (position >= positional.length) args[position] = value;
    else throw new TypeError(`${method}() got multiple values for argument '${keyword}'`);
  }

  if (optionsAt !== undefined && options.length > 0) {
    const position = optionsAt === 'end' ? args.length : optionsAt;
    args[position] = { ...(args[position] as object | undefined), ...Object.fromEntries(options) };
  }
  return Array.from(args);
}

function positionOf(keyword: string, signatures: readonly Signature[]): number | undefined {
  return signatures
    .flatMap(({ names }) => [indexOfName(names, keyword), indexOfName(names.map(unnumbered), keyword)])
    .find((position) => position >= 0);
}

function unexpected(method: string, keyword: string, signatures: readonly Signature[]): TypeError {
  const known = new Set(signatures.flatMap(({ names }) => names.flatMap((name) => (name ? snakeCase(name) : []))));
  const hint = known.size > 0 ? `It takes: ${[...known].join(', ')}` : 'It takes none';
  return new TypeError(`${method}() got an unexpected keyword argument '${keyword}'. ${hint}`);
}
