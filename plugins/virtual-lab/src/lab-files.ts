import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { DemoRequest, LiteralMapping } from '@cellrig/core';
import { cached } from './cache.js';
import { EQUIPMENT } from './equipment/index.js';
import { STATE_DIR } from './network/private-network.js';
import { shipped } from './shipped.js';
import { defaultCombinations } from './stock-suites.js';

/** The lab is at least this large, so that a suite gets the same entries with any usual -j. */
const USUAL_JOBS = 4;
const MAX_JOBS = 64;

// JSON is YAML, and keeps any text as text. An item per line gives messages a line to point at.
const list = (items: readonly unknown[]): string => items.map((item) => `- ${JSON.stringify(item)}\n`).join('');
const mapping = (keys: LiteralMapping): string =>
  Object.entries(keys)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('');

/** Writes the virtual lab's files, with the equipment that the installed plugins drive. Resolves to its main.conf. */
export async function writeLab(request: DemoRequest): Promise<string> {
  const jobs = Math.min(Math.max(request.jobs, USUAL_JOBS), MAX_JOBS);
  const equipment = EQUIPMENT.filter(
    ({ plugins, archives = [] }) =>
      plugins.every((name) => request.plugins.includes(name)) &&
      archives.every((name) => request.archives.includes(name)),
  );
  const parts = equipment.map((part) => part.resources(jobs));
  const classes = [...new Set(parts.flatMap((part) => Object.keys(part)))];

  const files = {
    'main.conf': mapping({
      state_dir: STATE_DIR,
      suites_dir: [...request.suitesDirs.map((dir) => resolve(dir)), shipped('suites')],
      scenarios_dir: [shipped('scenarios')],
      resource_conf_path: 'resources.conf',
      defaults_conf_path: 'defaults.conf',
      default_suites_conf_path: 'default-suites.conf',
    }),
    'resources.conf': classes.map((name) => `${name}:\n${list(parts.flatMap((part) => part[name] ?? []))}`).join(''),
    'defaults.conf': mapping(Object.fromEntries(equipment.flatMap(({ defaults = {} }) => Object.entries(defaults)))),
    'default-suites.conf': list(defaultCombinations(request)),
  };
  const dir = await cached(join(request.cacheDir, 'labs'), files, (draft) =>
    Promise.all(Object.entries(files).map(([name, text]) => writeFile(join(draft, name), text))),
  );
  return join(dir, 'main.conf');
}
