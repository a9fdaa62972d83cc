import type { Origin } from '../base/origin.js';

/** The content of a lab's file: immutable, all scalars as text, and every node knowing where it was written. */
export type Tree = Scalar | List | Mapping;

export interface Scalar {
  readonly kind: 'scalar';
  readonly text: string;
  /** What the text is compared as, where that differs: a driver's `type` for one of its aliases. */
  readonly canonical?: string;
  /** Set where a scenario's parameter stands without quotes: a key that takes no text reads it as YAML. */
  readonly unread?: boolean;
  /** Never to be printed. */
  readonly secret?: boolean;
  readonly origin: Origin;
  /** Where the key that holds this node was written. */
  readonly keyOrigin?: Origin;
}

export interface List {
  readonly kind: 'list';
  readonly items: readonly Tree[];
  readonly origin: Origin;
  readonly keyOrigin?: Origin;
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly entries: ReadonlyMap<string, Tree>;
  readonly origin: Origin;
  readonly keyOrigin?: Origin;
}

/** A tree without its origins. */
export type Data = string | readonly Data[] | DataMapping;
export interface DataMapping {
  readonly [key: string]: Data;
}

/** What code may hand in where a file would hold a tree. */
export type Literal = string | number | boolean | undefined | readonly Literal[] | LiteralMapping;
export interface LiteralMapping {
  readonly [key: string]: Literal;
}

export type Path = readonly (string | number)[];

export function mapping(origin: Origin, entries: Iterable<readonly [string, Tree]> = []): Mapping {
  return { kind: 'mapping', entries: new Map(entries), origin };
}

export function without(tree: Mapping, ...keys: string[]): Mapping {
  return { ...tree, entries: new Map([...tree.entries].filter(([key]) => !keys.includes(key))) };
}

export function withEntry(tree: Mapping, key: string, value: Tree): Mapping {
  return { ...tree, entries: new Map(tree.entries).set(key, value) };
}

export function at(tree: Tree | undefined, ...path: Path): Tree | undefined {
  return path.reduce<Tree | undefined>((node, step) => {
    if (typeof step === 'number') return node?.kind === 'list' ? node.items[step] : undefined;
    return node?.kind === 'mapping' ? node.entries.get(step) : undefined;
  }, tree);
}

export function textAt(tree: Tree | undefined, ...path: Path): string | undefined {
  const node = at(tree, ...path);
  return node?.kind === 'scalar' ? node.text : undefined;
}

export function mappingAt(tree: Tree | undefined, ...path: Path): Mapping | undefined {
  const node = at(tree, ...path);
  return node?.kind === 'mapping' ? node : undefined;
}

export function itemsAt(tree: Tree | undefined, ...path: Path): readonly Tree[] {
  const node = at(tree, ...path);
  return node?.kind === 'list' ? node.items : [];
}

/** `bts[0].trx_list[1].arfcn` */
export function formatPath(path: Path): string {
  return path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index > 0 ? `.${step}` : step)).join('');
}

export const MASK = '***';

/** A scalar's text for people to read. */
export function shown({ text, secret }: Scalar): string {
  return secret ? MASK : text;
}

/** What a scalar is compared as. */
export function comparable({ text, canonical }: Scalar): string {
  return canonical ?? text;
}

/** Pass `shown` as `textOf` for data that gets printed. */
export function toData(tree: Mapping, textOf?: (scalar: Scalar) => string): DataMapping;
export function toData(tree: Tree, textOf?: (scalar: Scalar) => string): Data;
export function toData(tree: Tree, textOf = (scalar: Scalar): string => scalar.text): Data {
  if (tree.kind === 'scalar') return textOf(tree);
  if (tree.kind === 'list') return tree.items.map((item) => toData(item, textOf));
  return Object.fromEntries([...tree.entries].map(([key, value]) => [key, toData(value, textOf)]));
}

/** One line in YAML's flow style, with secrets masked: `{features: [sms, voice]}`. */
export function formatTree(tree: Tree): string {
  if (tree.kind === 'scalar') return shown(tree);
  if (tree.kind === 'list') return `[${tree.items.map(formatTree).join(', ')}]`;
  return `{${[...tree.entries].map(([key, value]) => `${key}: ${formatTree(value)}`).join(', ')}}`;
}

export function fromLiteral(value: LiteralMapping, origin: Origin): Mapping;
export function fromLiteral(value: Literal, origin: Origin): Tree;
export function fromLiteral(value: Literal, origin: Origin): Tree {
  if (typeof value === 'boolean') return { kind: 'scalar', text: value ? 'True' : 'False', origin };
  if (typeof value === 'string' || typeof value === 'number') return { kind: 'scalar', text: String(value), origin };
  if (Array.isArray(value)) {
    return { kind: 'list', items: value.map((item: Literal) => fromLiteral(item, origin)), origin };
  }
  const present = Object.entries((value ?? {}) as LiteralMapping).filter(([, item]) => item !== undefined);
  return mapping(
    origin,
    present.map(([key, item]) => [key, fromLiteral(item, origin)]),
  );
}

/** Every scalar of a tree with its path, in the order of the file. */
export function* scalars(tree: Tree, path: Path = []): Generator<[Path, Scalar]> {
  if (tree.kind === 'scalar') yield [path, tree];
  else if (tree.kind === 'list')
    for (const [index, item] of tree.items.entries()) yield* scalars(item, [...path, index]);
  else for (const [key, value] of tree.entries) yield* scalars(value, [...path, key]);
}
