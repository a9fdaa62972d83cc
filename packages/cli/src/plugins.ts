import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Logger } from '@cellrig/core';
import { loadRegistry, nodeModulesAbove, type Registry } from '@cellrig/core/internal';

/** Where the plugins that are installed beside this program lie. */
export function ownPluginDirs(): string[] {
  return nodeModulesAbove(dirname(fileURLToPath(import.meta.url)));
}

/** For commands that work without a lab. */
export function installedPlugins(log: Logger): Promise<Registry> {
  return loadRegistry({ searchDirs: ownPluginDirs(), log });
}
