import { CellrigError, type DemoLab, type DemoRequest, type Logger } from '@cellrig/core';
import type { Registry } from '@cellrig/core/internal';
import { cacheDir } from './cache-dir.js';

export interface Demo {
  readonly lab: DemoLab;
  /** What follows from the installed plugins. */
  readonly request: Pick<DemoRequest, 'cacheDir' | 'plugins' | 'equipment' | 'log'>;
}

export async function openDemo(registry: Registry, log: Logger): Promise<Demo> {
  const { catalog } = registry;
  const [load] = await registry.gather('demo');
  if (!load) throw new CellrigError('no-driver', `the demo needs a lab.${catalog.installHint('demo')}`);
  const equipment = [];
  for (const part of await registry.gather('demoEquipment')) equipment.push((await part()).default);
  const plugins = catalog.installed
    .map(({ name }) => name)
    .filter((name) => !catalog.skipped.some((other) => other.name === name));
  return { lab: (await load()).default, request: { cacheDir: cacheDir(), plugins, equipment, log } };
}
