import type { Plugin } from '@cellrig/core';
import { openRegistry, type LabFlags } from '../lab.js';
import { print, printJson, table } from '../output.js';
import type { JsonFlag } from './commands.js';

export async function plugins(options: LabFlags & JsonFlag): Promise<void> {
  const registry = await openRegistry(options);
  const listing = [
    ...registry.plugins.map(({ name, version, dir, plugin }) => ({ name, version, dir, provides: provisions(plugin) })),
    ...registry.skipped.map(({ name, version, dir, reason }) => ({
      name,
      version,
      dir,
      provides: [],
      skipped: reason,
    })),
  ];
  if (options.json) {
    printJson(listing);
    return;
  }
  const rows = listing.map((entry) => [
    entry.name,
    entry.version ?? '',
    'skipped' in entry ? 'skipped' : entry.provides.join(', '),
  ]);
  print(rows.length > 0 ? table(rows).join('\n') : 'no plugins are installed');
}

function provisions(plugin: Plugin): string[] {
  return [
    ...(plugin.resourceClasses ?? []).map(({ name }) => `class ${name}`),
    ...(plugin.drivers ?? []).map(({ kind, type }) => `${kind.name} ${type}`),
    ...Object.keys(plugin.factories ?? {}).map((name) => `tenv.${name}`),
    ...(plugin.stateStores ?? []).map(({ type }) => `state_store ${type}`),
    ...(plugin.runtimes ?? []).flatMap(({ extensions }) => extensions.map((extension) => `${extension} tests`)),
    ...(plugin.demo ? ['demo lab'] : []),
  ];
}
