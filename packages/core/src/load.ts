import { join } from 'node:path';
import { BUILT_IN } from './assembly.js';
import { Faults, gathering } from './base/faults.js';
import type { Logger } from './base/logger.js';
import { readLab, readLabFiles, type Lab } from './lab/lab.js';
import { findMainConf, readMainConf } from './lab/main-conf.js';
import { describeAside } from './lab/pool.js';
import { Catalog, type KnownPackages, type LoadedPlugin } from './plugin/catalog.js';
import { findPlugins } from './plugin/discovery.js';
import { staleManifests } from './plugin/manifest.js';
import { Registry } from './plugin/registry.js';

export interface RegistryOptions {
  /** `node_modules` directories, the preferred one first. */
  readonly searchDirs: readonly string[];
  /** main.conf's `plugins:`. */
  readonly paths?: readonly string[];
  readonly known?: KnownPackages;
  /** Import every plugin now, instead of each when it is wanted. */
  readonly whole?: boolean;
  readonly log: Logger;
}

/** The built-in plugins and the given ones. */
export function registryOf(plugins: readonly LoadedPlugin[], catalog?: Catalog): Registry {
  return new Registry([...BUILT_IN, ...plugins], catalog);
}

export async function loadRegistry({ searchDirs, paths, known, whole, log }: RegistryOptions): Promise<Registry> {
  const installed = findPlugins(searchDirs, paths);
  const registry = registryOf([], new Catalog(installed, known, log));
  // A package that does not say what it provides has to be asked.
  await registry.import(installed.filter(({ provides }) => whole === true || !provides));
  for (const warning of whole ? staleManifests(registry.plugins, BUILT_IN) : []) log.err(`warning: ${warning}`);
  return registry;
}

export interface LabOptions extends Pick<RegistryOptions, 'known' | 'whole' | 'log'> {
  /** `-c`. Default: the first main.conf in the standard locations. */
  readonly mainConf?: string;
  /** The `node_modules` directories to find plugins in, after the lab's own. */
  readonly pluginDirs: readonly string[];
  /**
   * Receives the files' faults, and the lab is returned without its faulty parts and with every plugin imported.
   * Without it they are thrown.
   */
  readonly faults?: Faults;
}

/** Reads main.conf, and finds the lab's plugins. */
export async function loadLabRegistry(
  { mainConf, pluginDirs, ...options }: LabOptions,
  faults: Faults,
): Promise<Pick<Lab, 'main' | 'registry'>> {
  const main = readMainConf(findMainConf(mainConf), faults, pluginDirs);
  const searchDirs = [...new Set([join(main.dir, 'node_modules'), ...pluginDirs])];
  return { main, registry: await loadRegistry({ ...options, searchDirs, paths: main.plugins }) };
}

export async function loadLab({ faults: kept, ...options }: LabOptions): Promise<Lab> {
  const faults = kept ?? new Faults();
  const { main, registry } = await loadLabRegistry({ whole: kept !== undefined, ...options }, faults);
  const files = readLabFiles(main, faults);
  const read = (found: Faults): Lab => {
    for (const fault of faults.all) found.add(fault);
    return readLab(main, registry, found, files);
  };
  const lab = kept ? read(kept) : await registry.settle(() => gathering(read));
  const aside = describeAside(lab.pool.aside, registry);
  if (aside) options.log.err(`warning: ${aside}`);
  return lab;
}
