import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { DemoPart, DemoRequest, LiteralMapping } from '@cellrig/core';
import { cached } from './cache.js';
import { EQUIPMENT } from './equipment/index.js';
import { STATE_DIR } from './network/private-network.js';
import { stock } from './shipped.js';
import { allAskFor, defaultCombinations, mayNeedCrowd, requireSuites } from './stock-suites.js';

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
  // The lab is fitted to the run only if all its combinations are known.
  const known = request.hasSuitesFile ? [] : (request.combinations ?? []);
  const withCrowd = mayNeedCrowd(known, request.suitesDirs);
  const parts: DemoPart[] = [
    ...equipment.map((part) => ({ resources: part.resources(jobs, withCrowd), defaults: part.defaults })),
    ...(request.equipment ?? []).flatMap((equip) => equip({ ...request, jobs }) ?? []),
  ];
  const classes = [...new Set(parts.flatMap(({ resources = {} }) => Object.keys(resources)))];
  const entriesOf = (name: string): LiteralMapping[] => parts.flatMap(({ resources }) => resources?.[name] ?? []);
  const suitesDirs = [
    ...request.suitesDirs.map((dir) => resolve(dir)),
    stock('suites'),
    ...parts.flatMap((part) => part.suitesDirs ?? []),
  ];
  requireSuites(request.combinations ?? [], suitesDirs);
  const preferred = equipment
    .flatMap(({ preferences }) => preferences ?? [])
    .filter(({ resourceClass }) => allAskFor(resourceClass, known, suitesDirs));
  const sections = [...parts, ...preferred].flatMap(({ defaults = {} }) => Object.entries(defaults));

  const files = {
    'main.conf': mapping({
      state_dir: STATE_DIR,
      suites_dir: suitesDirs,
      scenarios_dir: [stock('scenarios'), ...parts.flatMap(({ scenariosDirs = [] }) => scenariosDirs)],
      resource_conf_path: 'resources.conf',
      defaults_conf_path: 'defaults.conf',
      default_suites_conf_path: 'default-suites.conf',
    }),
    'resources.conf': classes.map((name) => `${name}:\n${list(entriesOf(name)) || '  []\n'}`).join(''),
    'defaults.conf': mapping(Object.fromEntries(sections)),
    'default-suites.conf': list(
      defaultCombinations(
        request,
        parts.flatMap(({ combinations = [] }) => combinations),
      ),
    ),
  };
  const dir = await cached(join(request.cacheDir, 'labs'), files, (draft) =>
    Promise.all(Object.entries(files).map(([name, text]) => writeFile(join(draft, name), text))),
  );
  return join(dir, 'main.conf');
}
