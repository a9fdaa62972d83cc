import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import satisfies from 'semver/functions/satisfies.js';
import { messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { CORE } from './built-in.js';
import type { Plugin } from '../interfaces/definitions.js';
import { findPlugins, type PluginPackage } from './discovery.js';
import { Registry, type LoadedPlugin, type SkippedPlugin } from './registry.js';

export interface RegistryOptions {
  /** `node_modules` directories, the preferred one first. */
  readonly searchDirs: readonly string[];
  /** main.conf's `plugins:`. */
  readonly paths?: readonly string[];
  readonly log: Logger;
}

/** Loads the declarations of all installed plugins. One that cannot be loaded is named and skipped. */
export async function loadRegistry({ searchDirs, paths, log }: RegistryOptions): Promise<Registry> {
  const { version } = createRequire(import.meta.url)(`${CORE}/package.json`) as { version: string };
  const outcomes: (LoadedPlugin | SkippedPlugin)[] = [];
  // In turn: in a vendor's tests these imports go through Jest, which fails when two at once share a module.
  for (const found of findPlugins(searchDirs, paths)) outcomes.push(await load(found, version));
  const skipped = outcomes.filter((outcome) => 'reason' in outcome);
  for (const { name, reason } of skipped) log.err(`warning: skipping the plugin ${name}: ${reason}`);
  return new Registry(
    outcomes.filter((outcome) => 'plugin' in outcome),
    skipped,
  );
}

async function load(found: PluginPackage, coreVersion: string): Promise<LoadedPlugin | SkippedPlugin> {
  if (found.coreRange !== undefined && !satisfies(coreVersion, found.coreRange, { includePrerelease: true })) {
    return { ...found, reason: `it needs ${CORE} ${found.coreRange}, and this is ${coreVersion}` };
  }
  try {
    const module = (await import(pathToFileURL(found.entry).href)) as { default?: unknown };
    return { ...found, plugin: checked(module.default) };
  } catch (error) {
    return { ...found, reason: messageOf(error) };
  }
}

/** A plugin in plain JavaScript has had no type checker, and its slips must not take the other plugins down. */
function checked(exported: unknown): Plugin {
  if (typeof exported !== 'object' || exported === null)
    throw new Error('its default export is no definePlugin({ … })');
  const plugin: Plugin = exported;
  const { drivers = [], resourceClasses = [], config = [], stateStores = [] } = plugin;
  for (const part of [...drivers, ...resourceClasses, ...config, ...stateStores, ...drivers.map(({ kind }) => kind)]) {
    const { schema, type, name } = part as { schema?: { def?: { type?: string } }; type?: string; name?: string };
    if (schema?.def?.type !== 'object') throw new Error(`the schema of "${type ?? name ?? '?'}" is no z.object({ … })`);
  }
  return plugin;
}
