import type { z } from 'zod';
import { CellrigError } from '../base/errors.js';
import type { DemoLab } from '../interfaces/demo-lab.js';
import type { DoctorCheck } from '../interfaces/doctor.js';
import { mappingShape, shapeOf, uniteShapes, type MappingShape } from '../schema/shape.js';
import { types } from '../schema/value-types.js';
import { didYouMean } from '../base/suggest.js';
import type { Origin } from '../base/origin.js';
import { BUILT_IN_KINDS, CORE } from './built-in.js';
import type {
  ArchiveDefinition,
  Driver,
  DriverKind,
  Loader,
  Plugin,
  RuntimeDefinition,
  StateStoreDefinition,
} from '../interfaces/definitions.js';
import type { PluginPackage } from './discovery.js';
import { InstalledKind } from './kind.js';

export interface LoadedPlugin extends Pick<PluginPackage, 'name'>, Partial<Omit<PluginPackage, 'name'>> {
  readonly plugin: Plugin;
}

export interface SkippedPlugin extends PluginPackage {
  readonly reason: string;
}

export type FactoryLoader = Loader<(...args: unknown[]) => unknown>;

export function defaultsSectionOf(driver: Driver): string {
  return driver.defaultsSection ?? driver.type.replaceAll('-', '_');
}

/** All that the installed plugins contribute, and the schemas that are put together from their fragments. */
export class Registry {
  readonly kinds = new Map<string, InstalledKind>();
  readonly valueTypes = new Map<string, z.ZodType>(Object.entries(types));
  readonly factories = new Map<string, FactoryLoader>();
  readonly stateStores = new Map<string, StateStoreDefinition>();
  /** By extension. */
  readonly runtimes = new Map<string, RuntimeDefinition>();
  readonly checks: readonly Loader<DoctorCheck>[];
  readonly archives: readonly ArchiveDefinition[];
  readonly demo: Loader<DemoLab> | undefined;
  /** The sections of `config:`, without `suite`. */
  readonly configShape: MappingShape;
  /** The sections of defaults.conf that a plugin owns. */
  readonly defaultsShape: MappingShape;
  readonly #owners = new Map<string, string>();

  constructor(
    readonly plugins: readonly LoadedPlugin[],
    readonly skipped: readonly SkippedPlugin[] = [],
  ) {
    for (const kind of BUILT_IN_KINDS) this.#kind(kind, CORE);
    // Classes first, so that a class belongs to the plugin that declares it and not to one with a driver for it.
    for (const { name, plugin } of plugins) {
      for (const resourceClass of plugin.resourceClasses ?? []) this.#declare(resourceClass, name);
    }
    for (const { name, plugin } of plugins) this.#register(plugin, name);
    this.checks = plugins.flatMap(({ plugin }) => plugin.checks ?? []);
    this.archives = plugins.flatMap(({ plugin }) => plugin.archives ?? []);
    this.demo = plugins.find(({ plugin }) => plugin.demo)?.plugin.demo;

    const sections = plugins.flatMap(({ name, plugin }) =>
      (plugin.config ?? []).map((section): Section => [section.name, shapeOf(section.schema, name)]),
    );
    const kinds = [...this.kinds.values()];
    this.configShape = sectionsShape('config', [...sections, ...kinds.flatMap(configSections)]);
    this.defaultsShape = sectionsShape('defaults', [...sections, ...kinds.flatMap(defaultsSections)]);
  }

  get resourceClasses(): InstalledKind[] {
    return [...this.kinds.values()].filter(({ resourceClass }) => resourceClass);
  }

  /** Throws `no-driver` for a name that is no installed class. */
  resourceClass(name: string, origin?: Origin): InstalledKind {
    const kind = this.kinds.get(name);
    if (kind?.resourceClass) return kind;
    const near = didYouMean(
      name,
      this.resourceClasses.map((known) => known.name),
    );
    throw new CellrigError('no-driver', `no installed plugin has the resource class "${name}".${near}`, { origin });
  }

  #register(plugin: Plugin, owner: string): void {
    const claim = <T>(map: Map<string, T>, what: string, name: string, value: T): void => {
      if (map.get(name) === value) return;
      if (map.has(name)) throw rivalry(this.#owners.get(`${what} ${name}`) ?? CORE, owner, `${what} "${name}"`);
      this.#owners.set(`${what} ${name}`, owner);
      map.set(name, value);
    };
    for (const driver of plugin.drivers ?? []) this.#kind(driver.kind, owner).add(driver, owner);
    for (const [name, type] of Object.entries(plugin.valueTypes ?? {}))
      claim(this.valueTypes, 'value type', name, type);
    for (const [name, load] of Object.entries(plugin.factories ?? {})) {
      claim(this.factories, 'factory', name, load as FactoryLoader);
    }
    for (const store of plugin.stateStores ?? []) claim(this.stateStores, 'state store', store.type, store);
    for (const runtime of plugin.runtimes ?? []) {
      for (const extension of runtime.extensions) claim(this.runtimes, 'test extension', extension, runtime);
    }
  }

  #declare(definition: DriverKind, owner: string): void {
    const kind = this.#kind(definition, owner);
    if (kind.definition !== definition) throw rivalry(kind.owner, owner, `resource class "${kind.name}"`);
  }

  /** Kinds are told apart by name, since plugins cannot import each other's. */
  #kind(definition: DriverKind, owner: string): InstalledKind {
    const kind = this.kinds.get(definition.name) ?? new InstalledKind(definition, owner, this.kinds);
    this.kinds.set(kind.name, kind);
    return kind;
  }
}

type Section = readonly [name: string, shape: MappingShape];

function configSections({ definition, shape }: InstalledKind): Section[] {
  return definition.configSection === undefined ? [] : [[definition.configSection, shape]];
}

function defaultsSections(kind: InstalledKind): Section[] {
  const { defaultsSection } = kind.definition;
  const own = kind.drivers.flatMap((driver): Section[] => {
    const shape = kind.shapeFor(driver);
    const nested = (driver.nestedSections ?? []).flatMap((name): Section[] => {
      const inner = shape.keys.get(name);
      return inner?.kind === 'mapping' ? [[name, inner]] : [];
    });
    return [[defaultsSectionOf(driver), shape], ...nested];
  });
  return defaultsSection === undefined ? own : [[defaultsSection, kind.shape], ...own];
}

function sectionsShape(path: string, sections: readonly Section[]): MappingShape {
  return sections.reduce((all, section) => uniteShapes(all, mappingShape([section]), path), mappingShape());
}

function rivalry(first: string, second: string, what: string): CellrigError {
  return new CellrigError('conflict', `both ${first} and ${second} claim the ${what}; remove one`);
}
