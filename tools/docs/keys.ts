import { fileURLToPath } from 'node:url';
import { z, type Logger } from '@cellrig/core';
import {
  loadRegistry,
  mainConfSchema,
  shapeOf,
  suiteDefaultsSchema,
  typeNameOf,
  type Shape,
} from '@cellrig/core/internal';

export const KEYS_PAGE = fileURLToPath(new URL('../../docs/keys.md', import.meta.url));

const INTRODUCTION = `# Keys

Every key that cellrig's own plugins accept. \`npm run docs\` writes this page from their schema fragments, and
\`cellrig schema\` gives an editor the same for the plugins that a lab has installed. [Lab files](lab-files.md) says where
keys go and which setting wins. A driver has the keys of its kind as well as its own.`;

export interface KeyRow {
  readonly key: string;
  readonly type: string;
  readonly description: string | undefined;
}

export interface KeyTable {
  readonly heading: string;
  readonly rows: readonly KeyRow[];
}

function rowsOf(shape: Shape, prefix = ''): KeyRow[] {
  if (shape.kind === 'list') return rowsOf(shape.item, `${prefix}[]`);
  if (shape.kind !== 'mapping') return [];
  return [...shape.keys].flatMap(([name, child]) => {
    const key = prefix ? `${prefix}.${name}` : name;
    const inner = rowsOf(child, key);
    // A key that only groups others needs no row, unless it has something to say.
    const own =
      inner.length > 0 && child.description === undefined
        ? []
        : [{ key, type: typeOf(child), description: child.description }];
    return [...own, ...inner];
  });
}

function typeOf(shape: Shape): string {
  const value = shape.kind === 'list' ? shape.item : shape;
  const [rule] = value.kind !== 'value' ? [] : value.choices ? [z.enum(value.choices)] : value.rules;
  const json: z.core.JSONSchema.BaseSchema = rule ? z.toJSONSchema(rule, { io: 'input', unrepresentable: 'any' }) : {};
  const choices = json.enum ? `: ${json.enum.map(String).join(', ')}` : '';
  return `${typeNameOf(shape)}${choices}${json.default === undefined ? '' : `; default ${JSON.stringify(json.default)}`}`;
}

export async function keyTables(): Promise<KeyTable[]> {
  const refuse = (reason: unknown): never => {
    throw new Error(String(reason));
  };
  const log: Logger = { err: refuse, log: refuse, dbg: refuse, child: () => log };
  const registry = await loadRegistry({
    searchDirs: [fileURLToPath(new URL('../../node_modules', import.meta.url))],
    whole: true,
    log,
  });
  const table = (heading: string, schema: z.ZodObject): KeyTable => ({
    heading,
    rows: rowsOf(shapeOf(schema, '', registry)),
  });
  const ownerOf = (driver: unknown): string =>
    registry.plugins.find(({ plugin }) => plugin.drivers?.some((own) => own === driver))?.name ?? '';
  return [
    table('## main.conf', mainConfSchema),
    ...(await registry.gather('stateStores'))
      .flat()
      .map(({ type, schema }) => table(`### state_store of type ${type}`, schema)),
    table('## defaults in suite.conf', suiteDefaultsSchema),
    ...registry.kinds.flatMap(({ name, definition, drivers }) => [
      table(`## ${name}`, definition.schema),
      ...drivers.map((driver) => table(`### ${name} of type ${driver.type} (${ownerOf(driver)})`, driver.schema)),
    ]),
    ...registry.plugins.flatMap(({ name, plugin }) =>
      (plugin.config ?? []).map((section) => table(`## config.${section.name} (${name})`, section.schema)),
    ),
  ].filter(({ rows }) => rows.length > 0);
}

export async function keysPage(): Promise<string> {
  const cell = (text: string): string => text.replace(/[|*<]/g, '\\$&');
  const sections = (await keyTables()).map(({ heading, rows }) => {
    const lines = rows.map(
      ({ key, type, description = '' }) => `| \`${key}\` | ${cell(type)} | ${cell(description)} |`,
    );
    return [heading, '', '| Key | Type | Meaning |', '| --- | --- | --- |', ...lines].join('\n');
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
