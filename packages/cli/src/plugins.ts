import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ArchiveDefinition, Logger } from '@cellrig/core';
import { loadRegistry, nodeModulesAbove, type KnownPackages, type Registry } from '@cellrig/core/internal';

/** Where the plugins that are installed beside this program lie. */
export function ownPluginDirs(): string[] {
  return nodeModulesAbove(dirname(fileURLToPath(import.meta.url)));
}

/** cellrig's own plugins, installed or not. The build collects this from their manifests. */
export function knownPackages(): KnownPackages {
  return JSON.parse(readFileSync(new URL('../dist/known-packages.json', import.meta.url), 'utf8')) as KnownPackages;
}

/** For commands that work without a lab. Unless `whole`, each plugin is imported only when it is wanted. */
export function installedPlugins(log: Logger, { whole = true } = {}): Promise<Registry> {
  return loadRegistry({ searchDirs: ownPluginDirs(), known: knownPackages(), whole, log });
}

export async function archivesOf(registry: Registry): Promise<ArchiveDefinition[]> {
  return (await registry.gather('archives')).flat();
}
