import { join } from 'node:path';
import { Faults } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { readMapping } from '../files/yaml.js';
import type { Logger } from '../base/logger.js';
import { loadRegistry } from '../plugin/load.js';
import type { Registry } from '../plugin/registry.js';
import { validate } from '../schema/validate.js';
import { mapping, without, type Mapping } from '../tree/tree.js';
import { findMainConf, readMainConf, type MainConf } from './main-conf.js';
import { describeAside, readPool, type Pool } from './pool.js';
import { Scenarios } from './scenarios.js';
import { Suites } from './suites.js';

/** A lab's files, read against the installed plugins. Suites and scenarios are read when they are asked for. */
export interface Lab {
  readonly main: MainConf;
  readonly registry: Registry;
  readonly pool: Pool;
  /** The sections of defaults.conf that a plugin owns. */
  readonly defaults: Mapping;
  /** Keys in those sections that no plugin reads. Existing labs are full of them, so only `check` speaks of them. */
  readonly unusedDefaults: readonly string[];
  readonly suites: Suites;
  readonly scenarios: Scenarios;
}

export interface LabOptions {
  /** `-c`. Default: the first main.conf in the standard locations. */
  readonly mainConf?: string;
  /** The `node_modules` directories to find plugins in, after the lab's own. */
  readonly pluginDirs: readonly string[];
  readonly log: Logger;
  /** Receives the files' faults, and the lab is returned without its faulty parts. Without it they are thrown. */
  readonly faults?: Faults;
}

export async function loadLab({ mainConf, pluginDirs, log, faults: kept }: LabOptions): Promise<Lab> {
  const faults = kept ?? new Faults();
  const main = readMainConf(findMainConf(mainConf), faults);
  const searchDirs = [...new Set([join(main.dir, 'node_modules'), ...pluginDirs])];
  const lab = readLab(main, await loadRegistry({ searchDirs, paths: main.plugins, log }), faults);
  if (!kept) faults.throwIfAny();
  const aside = describeAside(lab.pool.aside, lab.registry);
  if (aside) log.err(`warning: ${aside}`);
  return lab;
}

export function readLab(main: MainConf, registry: Registry, faults: Faults): Lab {
  const read = (file: string, required: boolean): Mapping =>
    (required || isFile(file) ? faults.attempt(() => readMapping(file)) : undefined) ?? mapping({ file });

  const pool = readPool(read(main.resourcesFile, main.tree.entries.has('resource_conf_path')), registry, faults);
  const written = read(main.defaultsFile, false);
  const foreign = [...written.entries.keys()].filter((section) => !registry.defaultsShape.keys.has(section));
  const unknownKeys = new Faults();
  const defaults = validate(without(written, ...foreign), registry.defaultsShape, [], { faults, unknownKeys });
  const suites = new Suites(main.suitesDirs, registry);
  return {
    main,
    registry,
    pool,
    defaults,
    unusedDefaults: unknownKeys.all.map(({ message }) => message),
    suites,
    scenarios: new Scenarios(main.scenariosDirs, suites),
  };
}
