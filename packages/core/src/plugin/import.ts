import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import satisfies from 'semver/functions/satisfies.js';
import type { Plugin } from '../interfaces/definitions.js';
import { CORE } from './built-in.js';
import type { PluginPackage } from './discovery.js';

/** A counter's name becomes a file's, and part of a key in etcd. */
const COUNTER_NAME = /^[a-z][a-z0-9_]*$/;

/** Rejects with the reason why the package cannot serve. */
export async function importPlugin({ coreRange, entry }: PluginPackage): Promise<Plugin> {
  const { version } = createRequire(import.meta.url)(`${CORE}/package.json`) as { version: string };
  if (coreRange !== undefined && !satisfies(version, coreRange, { includePrerelease: true })) {
    throw new Error(`it needs ${CORE} ${coreRange}, and this is ${version}`);
  }
  const module = (await import(pathToFileURL(entry).href)) as { default?: unknown };
  return checked(module.default);
}

/** A plugin in plain JavaScript has had no type checker, and its slips must not take the other plugins down. */
function checked(exported: unknown): Plugin {
  if (typeof exported !== 'object' || exported === null)
    throw new Error('its default export is no definePlugin({ … })');
  const plugin: Plugin = exported;
  const { drivers = [], resourceClasses = [], kinds = [], config = [], stateStores = [], counters = {} } = plugin;
  const brought = drivers.map(({ kind }) => kind);
  for (const part of [...drivers, ...resourceClasses, ...kinds, ...config, ...stateStores, ...brought]) {
    const { schema, type, name } = part as { schema?: { def?: { type?: string } }; type?: string; name?: string };
    if (schema?.def?.type !== 'object') throw new Error(`the schema of "${type ?? name ?? '?'}" is no z.object({ … })`);
  }
  const counter = Object.keys(counters).find((name) => !COUNTER_NAME.test(name));
  if (counter !== undefined) throw new Error(`the name of its counter "${counter}" is not in snake_case`);
  return plugin;
}
