import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { readMapping } from '../files/yaml.js';
import { CORE } from '../plugin/built-in.js';
import { shapeOf } from '../schema/shape.js';
import { validate } from '../schema/validate.js';
import { types } from '../schema/value-types.js';
import { at, mappingAt, scalars, textAt, type Mapping, type Scalar } from '../tree/tree.js';
import { directoryOf } from './search-path.js';

export const mainConfSchema = z.object({
  state_dir: types.str.describe('Where reservations and counters are kept. Default: /var/tmp/osmo-gsm-tester/state'),
  trial_dir: types.str.describe('The trial, unless the command line names one. Default: ./trial'),
  suites_dir: z
    .array(types.str)
    .describe(
      "Directories of suites, or npm:PACKAGE for a package's; the first that has a suite wins. Default: ./suites",
    ),
  scenarios_dir: z.array(types.str).describe('Directories of scenarios, likewise. Default: ./scenarios'),
  default_suites_conf_path: types.str.describe('What runs without -s and -S. Default: ./default-suites.conf'),
  defaults_conf_path: types.str.describe("The lab's own defaults. Default: ./defaults.conf"),
  resource_conf_path: types.str.describe("The lab's inventory. Default: ./resources.conf"),
  plugins: z.array(types.str).describe('Plugins beyond the installed ones: package directories or modules'),
  reporters: z.array(types.str).describe("The plugins' reporters that are told of each result"),
  state_store: z
    .looseObject({ type: types.str.describe('The store: file (the default) or one that a plugin brings') })
    .describe('Where reservations are kept, if not in state_dir'),
});

/** main.conf, with every path absolute. */
export interface MainConf {
  readonly file: string;
  readonly dir: string;
  readonly stateDir: string;
  readonly trialDir: string;
  readonly suitesDirs: readonly string[];
  readonly scenariosDirs: readonly string[];
  readonly defaultSuitesFile: string;
  readonly defaultsFile: string;
  readonly resourcesFile: string;
  readonly plugins: readonly string[];
  readonly reporters: readonly Scalar[];
  readonly stateStore: Mapping | undefined;
  /** As written, for messages about a path. */
  readonly tree: Mapping;
}

export function mainConfLocations(cwd = process.cwd(), home = homedir()): string[] {
  const dirs = [cwd, ...[join(home, '.config'), '/usr/local/etc', '/etc'].map((base) => join(base, 'osmo-gsm-tester'))];
  return dirs.map((dir) => join(dir, 'main.conf'));
}

/** The file that `-c` names, or else the first of the standard locations. */
export function findMainConf(given?: string, locations = mainConfLocations()): string {
  const found = (given === undefined ? locations : [given, join(given, 'main.conf')]).find(isFile);
  // A linked main.conf is relative to where it really lies.
  if (found) return realpathSync(found);
  if (given !== undefined) throw new CellrigError('not-found', 'no such file', { origin: { file: resolve(given) } });
  const advice = 'Name one with -c, write one with "cellrig init", or try "cellrig demo".';
  throw new CellrigError('not-found', `there is no main.conf at\n  ${locations.join('\n  ')}\n${advice}`);
}

/** `pluginDirs` are the `node_modules` directories that packages are looked for in, after the lab's own. */
export function readMainConf(file: string, faults: Faults, pluginDirs: readonly string[] = []): MainConf {
  const tree = validate(readMapping(file), shapeOf(mainConfSchema, CORE), [], { faults });
  const dir = dirname(file);
  const path = (key: string, fallback: string): string => resolve(dir, textAt(tree, key) ?? fallback);
  const listed = (key: string): Scalar[] | undefined => {
    const list = at(tree, key);
    return list && [...scalars(list)].map(([, item]) => item);
  };
  const searchPath = (what: 'suites' | 'scenarios'): string[] =>
    listed(`${what}_dir`)?.flatMap((item) => faults.attempt(() => directoryOf(item, what, dir, pluginDirs)) ?? []) ?? [
      join(dir, what),
    ];
  return {
    file,
    dir,
    stateDir: path('state_dir', '/var/tmp/osmo-gsm-tester/state'),
    trialDir: path('trial_dir', 'trial'),
    suitesDirs: searchPath('suites'),
    scenariosDirs: searchPath('scenarios'),
    defaultSuitesFile: path('default_suites_conf_path', 'default-suites.conf'),
    defaultsFile: path('defaults_conf_path', 'defaults.conf'),
    resourcesFile: path('resource_conf_path', 'resources.conf'),
    plugins: (listed('plugins') ?? []).map(({ text }) => resolve(dir, text)),
    reporters: listed('reporters') ?? [],
    stateStore: mappingAt(tree, 'state_store'),
    tree,
  };
}
