import type { z } from 'zod';
import { CellrigError, isCellrigError } from '../base/errors.js';
import { Faults } from '../base/faults.js';
import type { Origin } from '../base/origin.js';
import { didYouMean } from '../base/suggest.js';
import type { CommandDefinition } from '../interfaces/command.js';
import type { Context } from '../interfaces/context.js';
import type { DriverKind, Loader, Plugin, RuntimeDefinition, StateStoreDefinition } from '../interfaces/definitions.js';
import type { MakeReporter } from '../interfaces/reporter.js';
import type { MappingShape } from '../schema/shape.js';
import type { Counter } from '../state/counters.js';
import type { Mapping } from '../tree/tree.js';
import { CORE } from './built-in.js';
import { Catalog, type LoadedPlugin } from './catalog.js';
import { Claims } from './claims.js';
import type { PluginPackage } from './discovery.js';
import { InstalledKind, type Surroundings } from './kind.js';
import type { Provision } from './provisions.js';
import { sectionsOf, type Sections } from './sections.js';

export type TenvMethod = (context: Context, ...args: unknown[]) => unknown;

/**
 * What the imported plugins contribute. Looking something up never imports: it notes which plugins are wanted, and
 * `settle` imports those and asks again. So reading a lab stays synchronous, and imports only what its files name.
 */
export class Registry implements Surroundings {
  readonly valueTypes = this.#claims<z.ZodType>('type', 'value type');
  readonly counters = this.#claims<Counter>('counter');
  readonly factories = this.#claims<Loader<TenvMethod>>('factory');
  readonly methods = this.#claims<TenvMethod>('method');
  readonly stateStores = this.#claims<StateStoreDefinition>('store', 'state store');
  /** By extension. */
  readonly runtimes = this.#claims<RuntimeDefinition>('runtime', 'test extension');
  readonly reporters = this.#claims<Loader<MakeReporter>>('reporter');
  readonly commands = this.#claims<CommandDefinition>('command');
  readonly #definitions = this.#claims<DriverKind>('definition', 'resource class');
  readonly #kinds = new Map<string, InstalledKind>();
  readonly #choices = new Map<string, string[]>();
  readonly #loaded: LoadedPlugin[] = [];
  readonly #wanted = new Set<PluginPackage>();
  #sections: Sections | undefined;
  #importing: Promise<unknown> = Promise.resolve();

  constructor(
    plugins: readonly LoadedPlugin[],
    readonly catalog = new Catalog(),
  ) {
    for (const choice of catalog.names('choice')) {
      const [type = '', ...value] = choice.split(' ');
      this.#addChoices(type, [value.join(' ')]);
    }
    this.#register(plugins);
  }

  /** Those that are imported, by name, without the built-in ones. */
  get plugins(): LoadedPlugin[] {
    return this.#loaded.filter(({ name }) => name !== CORE).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  get kinds(): InstalledKind[] {
    return [...this.#kinds.values()];
  }

  get resourceClasses(): InstalledKind[] {
    return this.kinds.filter(({ resourceClass }) => resourceClass);
  }

  /** A new object whenever plugins have come in. */
  get sections(): Sections {
    return (this.#sections ??= sectionsOf(this.#loaded, this.kinds, this));
  }

  /** `type` says which driver is of interest, so that it is that one which brings a kind that nobody defines. */
  kind(name: string, type?: string): InstalledKind | undefined {
    if (type !== undefined) this.want(`driver ${name} ${type}`);
    this.#definitions.get(name);
    if (!this.#kinds.has(name)) this.#wantAny(`resource ${name}`, `kind ${name}`);
    return this.#kinds.get(name);
  }

  /** Throws `no-driver` for a name that is no installed class. */
  resourceClass(name: string, origin?: Origin): InstalledKind {
    const kind = this.kind(name);
    if (kind?.resourceClass) return kind;
    const known = this.resourceClasses.map((other) => other.name);
    const remedy = this.catalog.installHint(`resource ${name}`) || didYouMean(name, known);
    throw new CellrigError('no-driver', `no installed plugin has the resource class "${name}".${remedy}`, { origin });
  }

  choices(typeName: string): readonly string[] | undefined {
    return this.#choices.get(typeName);
  }

  shapeOfSettings(kind: string, settings: Mapping): MappingShape | undefined {
    return this.kind(kind)?.shapeOfSettings(settings);
  }

  want(provision: Provision): void {
    for (const found of this.catalog.providers(provision)) this.#wanted.add(found);
  }

  /** Many plugins may share a section, and one of them is enough to know its keys. */
  wantSection(name: string): void {
    if (!this.sections.defaults.keys.has(name) && !this.sections.config.keys.has(name))
      this.#wantAny(`section ${name}`);
  }

  /**
   * Does a step that has no side effects, again and again until the plugins that it wants are imported. A fault is
   * believed only with all of them in, since a key may be valid for a driver that the lab does not name.
   */
  async settle<T>(step: () => T): Promise<T> {
    for (;;) {
      const known = this.#loaded.length;
      try {
        const result = step();
        await this.import(this.#wanted);
        if (this.#loaded.length === known) return result;
      } catch (error) {
        if (!isCellrigError(error)) throw error;
        await this.import(this.#wanted);
        if (this.#loaded.length === known) await this.importAll();
        if (this.#loaded.length === known) throw error;
      }
    }
  }

  /** One part of every installed plugin that has it. Those plugins are imported. */
  async gather<Part extends keyof Plugin>(
    part: Part,
    provision: Provision = part,
  ): Promise<NonNullable<Plugin[Part]>[]> {
    await this.import(this.catalog.providers(provision));
    const builtIn = this.#loaded.filter(({ name }) => name === CORE);
    return [...builtIn, ...this.plugins].map(({ plugin }) => plugin[part]).filter((found) => found !== undefined);
  }

  importAll(): Promise<void> {
    return this.import(this.catalog.waiting);
  }

  /** Resolves once these, and all that others have asked for before, are in. */
  import(packages: Iterable<PluginPackage>): Promise<void> {
    const batch = [...packages];
    const done = this.#importing.then(async () => {
      this.#register(await this.catalog.import(batch));
      for (const found of batch) this.#wanted.delete(found);
    });
    this.#importing = done.catch(() => undefined);
    return done;
  }

  /** Each name that two imported plugins claim. Factories are not among them: a lab chooses between those. */
  conflicts(): CellrigError[] {
    const faults = new Faults();
    const { valueTypes, counters, methods, stateStores, runtimes, reporters, commands } = this;
    const drivers = this.kinds.map(({ types }) => types);
    const all = [
      this.#definitions,
      ...drivers,
      valueTypes,
      counters,
      methods,
      stateStores,
      runtimes,
      reporters,
      commands,
    ];
    for (const claims of all) for (const name of claims.names()) faults.attempt(() => claims.get(name));
    return faults.all;
  }

  #claims<T>(sort: string, noun = sort): Claims<T> {
    return new Claims(noun, (name) => this.want(`${sort} ${name}`));
  }

  #wantAny(...provisions: Provision[]): void {
    const providers = provisions.flatMap((provision) => this.catalog.providers(provision));
    if (providers[0] && !providers.some((found) => this.#wanted.has(found))) this.#wanted.add(providers[0]);
  }

  #register(plugins: readonly LoadedPlugin[]): void {
    if (plugins.length === 0) return;
    for (const { plugin } of plugins) {
      for (const [type, values] of Object.entries(plugin.choices ?? {})) this.#addChoices(type, values);
    }
    // Definitions first, so that a kind belongs to the plugin that defines it and not to one with a driver for it.
    for (const { name, plugin } of plugins) {
      for (const definition of [...(plugin.resourceClasses ?? []), ...(plugin.kinds ?? [])]) {
        this.#definitions.add(definition.name, definition, name);
        this.#install(definition, name);
      }
    }
    for (const { name, plugin } of plugins) this.#contribute(plugin, name);
    this.#loaded.push(...plugins);
    this.#sections = undefined;
  }

  #contribute(plugin: Plugin, owner: string): void {
    const claim = <T>(claims: Claims<T>, record: Readonly<Record<string, T>> = {}): void => {
      for (const [name, value] of Object.entries(record)) claims.add(name, value, owner);
    };
    for (const driver of plugin.drivers ?? []) this.#install(driver.kind, owner).add(driver, owner);
    for (const store of plugin.stateStores ?? []) this.stateStores.add(store.type, store, owner);
    for (const runtime of plugin.runtimes ?? []) {
      for (const extension of runtime.extensions) this.runtimes.add(extension, runtime, owner);
    }
    claim(this.valueTypes, plugin.valueTypes);
    claim(this.counters, plugin.counters);
    claim(this.factories, plugin.factories as Record<string, Loader<TenvMethod>> | undefined);
    claim(this.methods, plugin.methods as Record<string, TenvMethod> | undefined);
    claim(this.reporters, plugin.reporters);
    claim(this.commands, plugin.commands);
  }

  /** Kinds are told apart by name, since plugins cannot import each other's. */
  #install(definition: DriverKind, owner: string): InstalledKind {
    const kind = this.#kinds.get(definition.name) ?? new InstalledKind(definition, owner, this);
    this.#kinds.set(kind.name, kind);
    return kind;
  }

  #addChoices(type: string, values: readonly string[]): void {
    const known = this.#choices.get(type) ?? [];
    known.push(...values.filter((value) => !known.includes(value)));
    this.#choices.set(type, known.sort());
  }
}
