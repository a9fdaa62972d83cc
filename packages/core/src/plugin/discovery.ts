import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CellrigError } from '../base/errors.js';
import { isFile } from '../files/text.js';
import { CORE } from './built-in.js';
import type { Provision } from './provisions.js';

/** A package that says it is a plugin. None of its code has run yet. */
export interface PluginPackage {
  readonly name: string;
  readonly version: string;
  readonly description: string;
  readonly dir: string;
  /** The module whose default export is the plugin. */
  readonly entry: string;
  /** The versions of core that it works with. */
  readonly coreRange?: string;
  readonly dependencies: readonly string[];
  /** Undefined for a package that does not say, and has to be imported to find out. */
  readonly provides?: readonly Provision[];
}

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly description?: string;
  readonly main?: string;
  readonly cellrig?: string | { readonly plugin?: string; readonly provides?: unknown };
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

/**
 * The plugins at `paths` and in the `node_modules` directories `searchDirs`, with the plugins that they depend on.
 * Of two packages of one name, the one found first is taken.
 */
export function findPlugins(searchDirs: readonly string[], paths: readonly string[] = []): PluginPackage[] {
  const found = new Map<string, PluginPackage>();
  const add = (plugin: PluginPackage | undefined): void => {
    if (plugin && !found.has(plugin.name)) found.set(plugin.name, plugin);
  };
  for (const path of paths) add(listedPlugin(path));
  for (const dir of searchDirs.flatMap(candidatesIn)) add(pluginAt(dir));
  // npm nests a dependency when versions clash, and pnpm always does. This loop also visits what it adds.
  for (const { dir, dependencies } of found.values()) {
    for (const name of dependencies.filter((dependency) => !found.has(dependency))) {
      const home = nodeModulesAbove(dir).find((modules) => isFile(join(modules, name, 'package.json')));
      if (home) add(pluginAt(join(home, name)));
    }
  }
  return [...found.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The directories that Node would look for a package in, from `dir` upwards. */
export function nodeModulesAbove(dir: string): string[] {
  const own = basename(dir) === 'node_modules' ? [] : [join(dir, 'node_modules')];
  return dirname(dir) === dir ? own : [...own, ...nodeModulesAbove(dirname(dir))];
}

export function listedPlugin(path: string): PluginPackage {
  if (isFile(path))
    return { name: path, version: '', description: '', dir: dirname(path), entry: path, dependencies: [] };
  const plugin = pluginAt(path);
  if (plugin) return plugin;
  throw new CellrigError(
    'not-found',
    `${path} is neither a module nor a package with a "cellrig" entry in package.json`,
  );
}

/** Opening hundreds of package.json files would slow every start, and npm's own record rules most of them out. */
function candidatesIn(modules: string): string[] {
  let known: Readonly<Record<string, Manifest & { readonly link?: boolean }>> | undefined;
  try {
    known = (JSON.parse(readFileSync(`${modules}/.package-lock.json`, 'utf8')) as { packages?: typeof known }).packages;
  } catch {
    // Another package manager, or none.
  }
  return packagesIn(modules).filter((dir) => {
    const name = dir.slice(modules.length + 1);
    const record = known?.[`node_modules/${name}`];
    const needs = { ...record?.dependencies, ...record?.peerDependencies };
    return !record || record.link === true || CORE in needs || name.includes('cellrig');
  });
}

function packagesIn(modules: string): string[] {
  let names: string[];
  try {
    names = readdirSync(modules);
  } catch {
    return [];
  }
  return names.flatMap((name) => {
    if (name.startsWith('.')) return [];
    return name.startsWith('@') ? packagesIn(`${modules}/${name}`) : [`${modules}/${name}`];
  });
}

function pluginAt(link: string): PluginPackage | undefined {
  const manifest = manifestAt(link);
  if (!manifest?.cellrig) return undefined;
  const dir = realpathSync.native(link);
  const { plugin: entry, provides } =
    typeof manifest.cellrig === 'string' ? { plugin: manifest.cellrig } : manifest.cellrig;
  return {
    name: manifest.name ?? basename(dir),
    version: manifest.version ?? '',
    description: manifest.description ?? '',
    dir,
    entry: resolve(dir, entry ?? manifest.main ?? 'index.js'),
    coreRange: manifest.peerDependencies?.[CORE],
    dependencies: Object.keys(manifest.dependencies ?? {}),
    provides: Array.isArray(provides) ? provides.map(String) : undefined,
  };
}

function manifestAt(dir: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(`${dir}/package.json`, 'utf8')) as Manifest;
  } catch {
    return undefined;
  }
}
