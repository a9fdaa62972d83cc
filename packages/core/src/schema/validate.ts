import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { didYouMean } from '../base/suggest.js';
import type { Origin } from '../base/origin.js';
import { formatPath, type Mapping, type Path, type Scalar, type Tree } from '../tree/tree.js';
import { readValue } from './read-value.js';
import type { MappingShape, Shape, ValueShape } from './shape.js';

/** Stands for a scenario's parameter where the file is checked without one. What contains it is taken on trust. */
export const ANY_PARAMETER = '\u{10fffd}';

/** Masked under any schema, and without one. */
const SECRET_KEY = /^(ki|opc?|.*password)$/;

export interface Validation {
  readonly faults: Faults;
  /** Receives unknown keys instead of `faults`. */
  readonly unknownKeys?: Faults;
}

/**
 * Checks each key and value that is there; whether one is missing is for a driver to say. Returns the tree without
 * its faulty parts, with a lone scalar as a list of one where a list is due, and with its secrets marked.
 */
export function validate(tree: Tree, shape: MappingShape, path: Path, validation: Validation): Mapping {
  if (tree.kind !== 'mapping') {
    validation.faults.add(invalid(tree.origin, `${formatPath(path)} must hold lines of the form "key: value"`));
    return { kind: 'mapping', entries: new Map(), origin: tree.origin };
  }
  const { keys, rest } = shape.settingsOf?.shapeOfSettings(tree) ?? shape;
  const entries = new Map<string, Tree>();
  for (const [key, value] of tree.entries) {
    const expected = keys.get(key) ?? rest;
    if (expected) {
      const valid =
        expected === 'anything' ? markSecrets(value, key) : check(value, expected, [...path, key], validation);
      if (valid) entries.set(key, valid);
    } else if (!key.includes(ANY_PARAMETER)) {
      (validation.unknownKeys ?? validation.faults).add(unknownKey(key, value, path, keys.keys()));
    }
  }
  return { ...tree, entries };
}

export function unknownKey(key: string, value: Tree, path: Path, known: Iterable<string>): CellrigError {
  const subject = path.filter((step) => typeof step === 'string').join('.');
  const message = `unknown key ${quote(key)}${subject && ` for ${subject}`}.${didYouMean(key, known)}`;
  return invalid(value.keyOrigin ?? value.origin, message);
}

/** Marks secrets by their keys alone, in a tree that no schema describes. */
export function markSecrets<T extends Tree>(tree: T, key = ''): T {
  if (tree.kind === 'scalar') return SECRET_KEY.test(key) ? { ...tree, secret: true } : tree;
  if (tree.kind === 'list') return { ...tree, items: tree.items.map((item) => markSecrets(item, key)) };
  return { ...tree, entries: new Map([...tree.entries].map(([name, value]) => [name, markSecrets(value, name)])) };
}

function check(tree: Tree, shape: Shape, path: Path, validation: Validation): Tree | undefined {
  if (tree.kind === 'scalar' && tree.text.includes(ANY_PARAMETER)) return undefined;
  if (shape.kind === 'mapping') return validate(tree, shape, path, validation);
  if (shape.kind === 'value' && tree.kind === 'scalar') return checkValue(tree, shape, path, validation.faults);
  if (shape.kind === 'list' && (tree.kind === 'list' || (tree.kind === 'scalar' && shape.item.kind === 'value'))) {
    const written = tree.kind === 'list' ? tree.items : [tree];
    const items = written.flatMap((item, index) => check(item, shape.item, [...path, index], validation) ?? []);
    return { kind: 'list', items, origin: tree.origin, keyOrigin: tree.keyOrigin };
  }
  const expected = shape.kind === 'list' ? 'a list, with "- " before each item' : `a single value, not a ${tree.kind}`;
  validation.faults.add(invalid(tree.origin, `${formatPath(path)} must be ${expected}`));
  return undefined;
}

function checkValue(scalar: Scalar, shape: ValueShape, path: Path, faults: Faults): Scalar | undefined {
  const secret = shape.secret || SECRET_KEY.test(String(path.at(-1)));
  // No program's config could hold one as text, so they are refused at the source.
  const reading = /\p{Cc}/u.test(scalar.text)
    ? { fault: 'a value cannot contain line breaks or control characters' }
    : readValue(scalar.text, shape);
  if ('input' in reading) return secret ? { ...scalar, secret } : scalar;

  const options = /^expected one of (.*)/.exec(reading.fault)?.[1]?.split(', ') ?? [];
  const value = secret ? 'is not valid' : `cannot be ${quote(scalar.text)}`;
  faults.add(
    invalid(scalar.origin, `${formatPath(path)} ${value}: ${reading.fault}.${didYouMean(scalar.text, options)}`),
  );
  return undefined;
}

function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

function invalid(origin: Origin, message: string): CellrigError {
  return new CellrigError('invalid', message, { origin });
}
