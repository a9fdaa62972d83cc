import { Faults, gathering } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { readMapping } from '../files/yaml.js';
import type { Registry } from '../plugin/registry.js';
import { validate } from '../schema/validate.js';
import { mapping, without, type Mapping } from '../tree/tree.js';
import type { MainConf } from './main-conf.js';
import { readPool, type Pool } from './pool.js';
import { Scenarios } from './scenarios.js';
import { Suites } from './suites.js';

/** A lab's files, read against the installed plugins. Suites and scenarios are read when they are asked for. */
export interface Lab {
  readonly main: MainConf;
  readonly registry: Registry;
  readonly pool: Pool;
  /** The sections of defaults.conf that an imported plugin owns. It grows as plugins come in. */
  readonly defaults: Mapping;
  /** Keys in those sections that no plugin reads. Existing labs are full of them, so only `check` speaks of them. */
  readonly unusedDefaults: readonly string[];
  readonly suites: Suites;
  readonly scenarios: Scenarios;
}

/** As they are written. */
export interface LabFiles {
  readonly resources: Mapping;
  readonly defaults: Mapping;
}

export function readLabFiles(main: MainConf, faults: Faults): LabFiles {
  const read = (file: string, required: boolean): Mapping =>
    (required || isFile(file) ? faults.attempt(() => readMapping(file)) : undefined) ?? mapping({ file });
  return {
    resources: read(main.resourcesFile, main.tree.entries.has('resource_conf_path')),
    defaults: read(main.defaultsFile, false),
  };
}

export function readLab(main: MainConf, registry: Registry, faults: Faults, files = readLabFiles(main, faults)): Lab {
  const pool = readPool(files.resources, registry, faults);
  const unknownKeys = new Faults();
  const readDefaults = (found: Faults) => {
    const { sections } = registry;
    const foreign = [...files.defaults.entries.keys()].filter((name) => !sections.defaults.keys.has(name));
    for (const name of foreign) registry.wantSection(name);
    const tree = validate(without(files.defaults, ...foreign), sections.defaults, [], { faults: found, unknownKeys });
    return { tree, sections };
  };
  let defaults = readDefaults(faults);
  const suites = new Suites(main.suitesDirs, registry);
  return {
    main,
    registry,
    pool,
    get defaults() {
      if (defaults.sections !== registry.sections) defaults = gathering(readDefaults);
      return defaults.tree;
    },
    unusedDefaults: unknownKeys.all.map(({ message }) => message),
    suites,
    scenarios: new Scenarios(main.scenariosDirs, suites),
  };
}
