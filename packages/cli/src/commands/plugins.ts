import type { Plugin } from '@cellrig/core';
import { EXIT } from '../exit-status.js';
import { openRegistry, type LabFlags } from '../lab.js';
import { print, printError, printJson, table } from '../output.js';
import type { JsonFlag } from './commands.js';

export async function plugins(options: LabFlags & JsonFlag): Promise<void> {
  const registry = await openRegistry(options);
  const listing = [
    ...registry.plugins.map(({ name, version, dir, plugin }) => ({ name, version, dir, provides: provisions(plugin) })),
    ...registry.catalog.skipped.map(({ name, version, dir, reason }) => ({
      name,
      version,
      dir,
      provides: [],
      skipped: reason,
    })),
  ];
  for (const { message } of registry.conflicts()) {
    printError(message);
    process.exitCode = EXIT.fault;
  }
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
    ...Object.keys({ ...plugin.factories, ...plugin.methods }).map((name) => `tenv.${name}`),
    ...(plugin.stateStores ?? []).map(({ type }) => `state_store ${type}`),
    ...(plugin.runtimes ?? []).flatMap(({ extensions }) => extensions.map((extension) => `${extension} tests`)),
    ...Object.keys(plugin.counters ?? {}).map((name) => `counter ${name}`),
    ...Object.keys(plugin.reporters ?? {}).map((name) => `reporter ${name}`),
    ...Object.keys(plugin.commands ?? {}).map((name) => `command ${name}`),
    ...Object.keys(plugin.conformance ?? {}).map((name) => `conformance of ${name}`),
    ...(plugin.ladder ? ['ladder'] : []),
    ...(plugin.demoEquipment ? ['demo equipment'] : []),
    ...(plugin.demo ? ['demo lab'] : []),
  ];
}
