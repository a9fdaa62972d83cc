import type { z } from 'zod';
import type { Mapping } from '../tree/tree.js';

/** The keys and value types of one or more fragments, in the form that files are checked against. */
export type Shape = ValueShape | ListShape | MappingShape | EitherShape;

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
  /** Set where the type is an open list. It then decides, and not the rules. */
  readonly choices?: readonly string[];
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
  readonly settingsOf?: {
    readonly kind: string;
    shapeFor(settings: Mapping): MappingShape | undefined;
  };
}

/** A key that two owners give different types. */
export interface EitherShape extends Described {
  readonly kind: 'either';
  readonly options: readonly Exclude<Shape, EitherShape>[];
}

/** What a fragment may refer to by name, and other plugins add to. */
export interface Vocabulary {
  /** The values of an open list. The array grows as plugins come in. */
  choices(typeName: string): readonly string[] | undefined;
  /** The keys of the driver that these settings name. */
  shapeOfSettings(kind: string, settings: Mapping): MappingShape | undefined;
}

const PLAIN_TYPES: Readonly<Record<string, string>> = { string: 'str', boolean: 'bool_str' };

export function mappingShape(keys: Iterable<readonly [string, Shape]> = [], owner?: string): MappingShape {
  return { kind: 'mapping', keys: new Map(keys), owners: owner === undefined ? [] : [owner] };
}

export function shapeOf(schema: z.ZodObject, owner: string, vocabulary?: Vocabulary): MappingShape;
export function shapeOf(schema: z.ZodType, owner: string, vocabulary?: Vocabulary): Shape;
export function shapeOf(schema: z.ZodType, owner: string, vocabulary?: Vocabulary): Shape {
  const layers = unwrap(schema);
  const meta = Object.assign({}, ...layers.map((layer) => layer.meta()).reverse()) as z.GlobalMeta;
  const common = { owners: [owner], description: meta.description };
  const inner = layers.at(-1) ?? schema;

  switch (inner.def.type) {
    case 'object': {
      const { shape, catchall } = (inner as z.ZodObject<Record<string, z.ZodType>>).def;
      const keys = new Map(
        Object.entries(shape).map(([key, value]) => [key.toLowerCase(), shapeOf(value, owner, vocabulary)]),
      );
      const kind = meta.settingsOf;
      const settingsOf =
        typeof kind === 'string'
          ? { kind, shapeFor: (settings: Mapping) => vocabulary?.shapeOfSettings(kind, settings) }
          : undefined;
      return { ...common, kind: 'mapping', keys, rest: restOf(catchall as z.ZodType | undefined, owner), settingsOf };
    }
    case 'record': {
      const rest = restOf((inner as z.ZodRecord).valueType as z.ZodType, owner);
      return { ...common, kind: 'mapping', keys: new Map(), rest };
    }
    case 'array':
      return { ...common, kind: 'list', item: shapeOf((inner as z.ZodArray<z.ZodType>).element, owner, vocabulary) };
    default: {
      const typeName = typeof meta.valueType === 'string' ? meta.valueType : plainTypeName(inner);
      return {
        ...common,
        kind: 'value',
        typeName,
        rules: [schema],
        choices: vocabulary?.choices(typeName),
        secret: meta.secret === true,
      };
    }
  }
}

export function typeNameOf(shape: Shape): string {
  if (shape.kind === 'list') return `list of ${typeNameOf(shape.item)}`;
  if (shape.kind === 'either') return shape.options.map(typeNameOf).join(' or ');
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
