import { CellrigError } from '../base/errors.js';
import { Faults } from '../base/faults.js';
import { SECRET_KEY } from '../base/key-names.js';
import { readListedParameter, readParameter } from '../files/parameter.js';
import { didYouMean } from '../base/suggest.js';
import type { Origin } from '../base/origin.js';
import { formatPath, type Mapping, type Path, type Scalar, type Tree } from '../tree/tree.js';
import { readValue } from './read-value.js';
import { typeNameOf, type EitherShape, type MappingShape, type Shape, type ValueShape } from './shape.js';

/** Stands for a scenario's parameter where the file is checked without one. What contains it is taken on trust. */
export const ANY_PARAMETER = '\u{10fffd}';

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
  const { keys, rest } = shape.settingsOf?.shapeFor(tree) ?? shape;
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

function check(written: Tree, shape: Shape, path: Path, validation: Validation): Tree | undefined {
  if (written.kind === 'scalar' && written.text.includes(ANY_PARAMETER)) return undefined;
  if (shape.kind === 'either') return checkEither(written, shape, path, validation);
  const read = readParameter(written);
  // For a list of texts, a parameter is one text unless it is written as a list.
  const asTyped = isText(shape) || (shape.kind === 'list' && isText(shape.item) && read?.kind !== 'list');
  const tree = asTyped ? written : read;
  if (!tree) return undefined;
  if (shape.kind === 'mapping') return validate(tree, shape, path, validation);
  if (shape.kind === 'value' && tree.kind === 'scalar') return checkValue(tree, shape, path, validation.faults);
  if (shape.kind === 'list' && (tree.kind === 'list' || (tree.kind === 'scalar' && shape.item.kind === 'value'))) {
    const listed = (tree.kind === 'list' ? tree.items : [tree]).flatMap((item) =>
      isText(shape.item) ? item : readListedParameter(item),
    );
    const items = listed.flatMap((item, index) => check(item, shape.item, [...path, index], validation) ?? []);
    return { kind: 'list', items, origin: tree.origin, keyOrigin: tree.keyOrigin };
  }
  const expected = shape.kind === 'list' ? 'a list, with "- " before each item' : `a single value, not a ${tree.kind}`;
  validation.faults.add(invalid(tree.origin, `${formatPath(path)} must be ${expected}`));
  return undefined;
}

/** A scenario's parameter reaches such a key as it was typed. */
function isText(shape: Shape): boolean {
  return shape.kind === 'value' && ['str', 'password'].includes(shape.typeName);
}

/** Where no driver is chosen yet, any owner's type will do. The driver that gets the value has the last word. */
function checkEither(tree: Tree, shape: EitherShape, path: Path, { faults }: Validation): Tree | undefined {
  for (const option of shape.options) {
    const trial = new Faults();
    const valid = check(tree, option, path, { faults: trial });
    if (trial.all.length > 0) continue;
    const secret = shape.options.some((other) => other.kind === 'value' && other.secret);
    return secret && valid?.kind === 'scalar' ? { ...valid, secret } : valid;
  }
  const claims = shape.options.map((option) => `${typeNameOf(option)} for ${option.owners.join(', ')}`);
  faults.add(invalid(tree.origin, `${formatPath(path)} has none of its types: ${claims.join('; ')}`));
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
