import { dirname, join, resolve } from 'node:path';
import { codeOf, z } from '@cellrig/core';
import {
  findMainConf,
  mainConfSchema,
  mappingShape,
  shapeOf,
  suiteDefaultsSchema,
  wantShape,
  type InstalledKind,
  type Registry,
  type Shape,
} from '@cellrig/core/internal';
import { openRegistry, type LabFlags } from '../lab.js';
import { print } from '../output.js';
import { placeOf } from './place.js';
import { writeAll, type Files } from './template.js';

type Json = Readonly<Record<string, unknown>>;

const PARAMETER: Json = { type: 'string', pattern: String.raw`\$\{param\d+\}` };
/** cellrig reads every scalar as text, so each type may also be written in quotes or without. */
const SPELLINGS: Readonly<Record<string, Json>> = {
  integer: { type: 'string', pattern: String.raw`^[-+]?\d+$` },
  number: { type: 'string', pattern: String.raw`^[-+]?\d+(\.\d+)?$` },
  boolean: { enum: ['true', 'false', 'True', 'False', 'yes', 'no', 'on', 'off'] },
  string: { type: ['number', 'boolean'] },
};

export async function schema(target: string | undefined, options: LabFlags): Promise<void> {
  const files = schemaFiles(await openRegistry(options));
  const dir = resolve(target ?? join(labDirectory(options), 'schemas'));
  writeAll(dir, files);
  print(`wrote ${Object.keys(files).join(', ')} to ${placeOf(dir)}`);
}

function labDirectory({ confPath }: LabFlags): string {
  try {
    return dirname(findMainConf(confPath));
  } catch (error) {
    if (codeOf(error) !== 'not-found') throw error;
    return '.';
  }
}

/** A JSON Schema for each kind of file in a lab, by file name. */
export function schemaFiles(registry: Registry): Files {
  const classes = (shapeFor: (kind: InstalledKind) => Shape, also: Json[]): Json =>
    object(
      Object.fromEntries(
        registry.resourceClasses.map((kind) => [
          kind.name,
          { type: 'array', items: withTypes(convert(shapeFor(kind), also), kind) },
        ]),
      ),
    );
  const demands = (also: Json[]): Json => {
    const config = mappingShape([...registry.sections.config.keys, ['suite', { ...mappingShape(), rest: 'anything' }]]);
    const wants = { $ref: '#/definitions/wants' };
    return { resources: wants, modifiers: wants, config: convert(config, also) };
  };
  const parameters = { anyOf: [{ enum: [...registry.valueTypes.names()] }, ...nested('#/definitions/parameters')] };
  const suiteOnly = {
    schema: { $ref: '#/definitions/parameters' },
    defaults: convert(shapeOf(suiteDefaultsSchema, '')),
  };
  const schemas = {
    main: convert(shapeOf(mainConfSchema, '')),
    resources: classes(({ shape }) => shape, []),
    suite: { ...object({ ...demands([]), ...suiteOnly }), definitions: { wants: classes(wantShape, []), parameters } },
    scenario: { ...object(demands([PARAMETER])), definitions: { wants: classes(wantShape, [PARAMETER]) } },
    defaults: convert({ ...registry.sections.defaults, rest: 'anything' }),
    'default-suites': { type: ['array', 'null'], items: { type: 'string', description: 'suite:scenario+scenario' } },
  };
  const text = (body: Json): string =>
    `${JSON.stringify({ $schema: 'http://json-schema.org/draft-07/schema#', ...body })}\n`;
  return Object.fromEntries(Object.entries(schemas).map(([name, body]) => [`${name}.json`, text(body)]));
}

/** `also` is what may stand in the place of any value. */
function convert(shape: Shape, also: readonly Json[] = []): Json {
  const { description } = shape;
  if (shape.kind === 'either') return { description, anyOf: shape.options.map((option) => convert(option, also)) };
  if (shape.kind === 'list') {
    const items = convert(shape.item, also);
    const list = { type: 'array', items };
    return shape.item.kind === 'value' ? { description, anyOf: [list, items] } : { description, ...list };
  }
  if (shape.kind === 'mapping') {
    const properties = Object.fromEntries([...shape.keys].map(([key, value]) => [key, convert(value, also)]));
    const { rest } = shape;
    return {
      description,
      ...object(properties),
      additionalProperties: typeof rest === 'object' ? convert(rest, also) : !!rest,
    };
  }
  const forms = (shape.choices ? [z.enum(shape.choices)] : shape.rules).flatMap((rule) => {
    const converted = z.toJSONSchema(rule, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
    const { $schema, description: _, valueType, secret, ...own } = converted;
    return [own, ...(own.enum ? [] : [SPELLINGS[String(own.type)] ?? []].flat())];
  });
  return { description, anyOf: [...new Map([...forms, ...also].map((form) => [JSON.stringify(form), form])).values()] };
}

function object(properties: Json): Json {
  return { type: ['object', 'null'], properties, additionalProperties: false };
}

function nested($ref: string): Json[] {
  return [
    { type: 'array', items: { $ref }, minItems: 1, maxItems: 1 },
    { type: 'object', additionalProperties: { $ref } },
  ];
}

/** Lets an editor offer the installed drivers. */
function withTypes(item: Json, { typeKey, drivers }: InstalledKind): Json {
  if (drivers.length === 0) return item;
  const properties = item.properties as Readonly<Record<string, Json>>;
  return {
    ...item,
    properties: { ...properties, [typeKey]: { ...properties[typeKey], examples: drivers.map(({ type }) => type) } },
  };
}
