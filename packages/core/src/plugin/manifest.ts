import type { Plugin } from '../interfaces/definitions.js';
import type { LoadedPlugin } from './catalog.js';
import { provisionsOf, type Provision } from './provisions.js';

/** What belongs under `cellrig.provides`: all that the plugin offers and the built-in ones do not. */
export function manifestOf(plugin: Plugin, builtIn: readonly LoadedPlugin[]): Provision[] {
  const present = new Set(builtIn.flatMap((other) => provisionsOf(other.plugin)));
  // A second offer of a counter or a type is a clash, which must be found.
  return provisionsOf(plugin).filter(
    (provision) => !(/^(resource|kind|section) /.test(provision) && present.has(provision)),
  );
}

/** Warns of each plugin that offers more than its package.json says: a run would not find the rest. */
export function staleManifests(plugins: readonly LoadedPlugin[], builtIn: readonly LoadedPlugin[]): string[] {
  return plugins.flatMap(({ name, plugin, provides }) => {
    const unlisted = provides ? manifestOf(plugin, builtIn).filter((provision) => !provides.includes(provision)) : [];
    if (unlisted.length === 0) return [];
    return `${name}: cellrig.provides in its package.json lacks "${unlisted.join('", "')}". Run "cellrig manifest" there.`;
  });
}
