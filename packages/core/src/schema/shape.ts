import type { z } from 'zod';
import { CellrigError } from '../base/errors.js';
import type { InstalledKind } from '../plugin/kind.js';

/** The keys and value types of one or more fragments, in the form that files are checked against. */
export type Shape = ValueShape | ListShape | MappingShape;

interface Described {
  /** The plugins that declare it. */
  readonly owners: readonly string[];
  readonly description?: string;
}

export interface ValueShape extends Described {
  readonly kind: 'value';
  /** `uint`, `ipv4`, … */
  readonly typeName: string;
  /** Each owner's rule. While planning, a value is good if one of them takes it. */
  readonly rules: readonly z.ZodType[];
  readonly secret: boolean;
}

export interface ListShape extends Described {
  readonly kind: 'list';
  readonly item: Shape;
}

export interface MappingShape extends Described {
  readonly kind: 'mapping';
  readonly keys: ReadonlyMap<string, Shape>;
  /** What keys beyond those may hold. Without it there are none. */
  readonly rest?: Shape | 'anything';
  /** Set where the mapping holds the settings for a driver of another kind, as a station's `power_supply` does. */
  readonly settingsOf?: InstalledKind;
}

type Kinds = ReadonlyMap<string, InstalledKind>;

const PLAIN_TYPES: Readonly<Record<string, string>> = { string: 'str', boolean: 'bool_str' };

export function mappingShape(keys: Iterable<readonly [string, Shape]> = [], owner?: string): MappingShape {
  return { kind: 'mapping', keys: new Map(keys), owners: owner === undefined ? [] : [owner] };
}

export function shapeOf(schema: z.ZodObject, owner: string, kinds?: Kinds): MappingShape;
export function shapeOf(schema: z.ZodType, owner: string, kinds?: Kinds): Shape;
export function shapeOf(schema: z.ZodType, owner: string, kinds?: Kinds): Shape {
  const layers = unwrap(schema);
  const meta = Object.assign({}, ...layers.map((layer) => layer.meta()).reverse()) as z.GlobalMeta;
  const common = { owners: [owner], description: meta.description };
  const inner = layers.at(-1) ?? schema;

  switch (inner.def.type) {
    case 'object': {
      const { shape, catchall } = (inner as z.ZodObject<Record<string, z.ZodType>>).def;
      const keys = new Map(
        Object.entries(shape).map(([key, value]) => [key.toLowerCase(), shapeOf(value, owner, kinds)]),
      );
      const settingsOf = typeof meta.settingsOf === 'string' ? kinds?.get(meta.settingsOf) : undefined;
      return { ...common, kind: 'mapping', keys, rest: restOf(catchall as z.ZodType | undefined, owner), settingsOf };
    }
    case 'record': {
      const rest = restOf((inner as z.ZodRecord).valueType as z.ZodType, owner);
      return { ...common, kind: 'mapping', keys: new Map(), rest };
    }
    case 'array':
      return { ...common, kind: 'list', item: shapeOf((inner as z.ZodArray<z.ZodType>).element, owner, kinds) };
    default: {
      const typeName = typeof meta.valueType === 'string' ? meta.valueType : plainTypeName(inner);
      return { ...common, kind: 'value', typeName, rules: [schema], secret: meta.secret === true };
    }
  }
}

/** Accepts what either accepts. Two owners that give one key different types are a conflict. */
export function uniteShapes(first: MappingShape, second: MappingShape, path: string): MappingShape;
export function uniteShapes(first: Shape, second: Shape, path: string): Shape;
export function uniteShapes(first: Shape, second: Shape, path: string): Shape {
  const common = {
    owners: [...new Set([...first.owners, ...second.owners])],
    description: first.description ?? second.description,
  };
  if (first.kind === 'mapping' && second.kind === 'mapping') {
    const keys = new Map(first.keys);
    for (const [key, shape] of second.keys) {
      const present = keys.get(key);
      keys.set(key, present ? uniteShapes(present, shape, `${path}.${key}`) : shape);
    }
    return {
      ...common,
      kind: 'mapping',
      keys,
      rest: first.rest ?? second.rest,
      settingsOf: first.settingsOf ?? second.settingsOf,
    };
  }
  if (first.kind === 'list' && second.kind === 'list') {
    return { ...common, kind: 'list', item: uniteShapes(first.item, second.item, `${path}[]`) };
  }
  if (first.kind === 'value' && second.kind === 'value' && first.typeName === second.typeName) {
    const rules = [...new Set([...first.rules, ...second.rules])];
    return { ...first, ...common, rules, secret: first.secret || second.secret };
  }
  const claim = (shape: Shape): string => `${typeNameOf(shape)} in ${shape.owners.join(', ')}`;
  throw new CellrigError('conflict', `the key ${path} has two types: ${claim(first)}, and ${claim(second)}`);
}

export function typeNameOf(shape: Shape): string {
  if (shape.kind === 'list') return `list of ${typeNameOf(shape.item)}`;
  return shape.kind === 'value' ? shape.typeName : 'mapping';
}

/** A schema and, outermost first, all that it wraps with `optional`, `default`, `transform` and the like. */
function unwrap(schema: z.ZodType): z.ZodType[] {
  const def = schema.def as { innerType?: z.ZodType; in?: z.ZodType; out?: z.ZodType };
  // `z.preprocess` has its transform in front, and the type behind.
  const inner = def.innerType ?? (def.in?.def.type === 'transform' ? def.out : def.in);
  return inner ? [schema, ...unwrap(inner)] : [schema];
}

function restOf(schema: z.ZodType | undefined, owner: string): MappingShape['rest'] {
  if (!schema || schema.def.type === 'never') return undefined;
  return schema.def.type === 'unknown' || schema.def.type === 'any' ? 'anything' : shapeOf(schema, owner);
}

function plainTypeName(schema: z.ZodType): string {
  if (schema.def.type === 'number' && (schema as z.ZodNumber).format?.includes('int')) return 'int';
  return PLAIN_TYPES[schema.def.type] ?? schema.def.type;
}
