import type { z } from 'zod';
import type { Context } from './context.js';
import type { DemoEquipment, DemoLab } from './demo-lab.js';
import type { CommandDefinition } from './command.js';
import type { ConformanceSuite } from './conformance.js';
import type { Ladder } from './ladder.js';
import type { MakeReporter } from './reporter.js';
import type { Counter } from '../state/counters.js';
import type { DoctorCheck, HealthCheck } from './doctor.js';
import type { Factories } from './factories.js';
import type { TestRuntime } from './test-runtime.js';
import type { StateStore, StoreOptions } from '../state/state-store.js';
import type { LiteralMapping } from '../tree/tree.js';

/** The keys that a plugin adds to a schema. A key that is not optional is asked for at `check` and before start. */
export type Fragment = z.ZodObject;

/** Imports a module on first use. Its default export is the thing asked for. */
export type Loader<T> = () => Promise<{ default: T }>;

export type Create<Instance, Conf> = (context: Context, conf: Conf) => Instance | Promise<Instance>;

/**
 * Whether equipment can run under `cellrig demo --speed`: it is software on the main unit, and its driver takes the
 * time from its context or from `labClock`. Default: it cannot, and its combination runs at speed 1.
 */
export type FollowsClock<Conf = never> = boolean | ((conf: Conf) => boolean);

/** A family of things that interchangeable drivers implement, such as base stations or power strips. */
export interface DriverKind<Instance = unknown, Schema extends Fragment = Fragment> {
  readonly name: string;
  /** The keys that every driver of the kind has. */
  readonly schema: Schema;
  /** The key that selects the driver. Default: `type`. */
  readonly typeKey?: string;
  /** The driver of an entry that names none. */
  readonly defaultType?: string;
  readonly defaults?: LiteralMapping;
  /** The section of defaults.conf that applies to every driver of the kind. */
  readonly defaultsSection?: string;
  /** The section of `config:` that applies to every driver of the kind. */
  readonly configSection?: string;
  /** Faults that no single key shows, as sentences. Runs beside the driver's own `check`. */
  check?(conf: z.output<Schema>): readonly string[];
  /** Makes a whole instance of what a driver has made, for a kind whose drivers implement only a part. */
  complete?(made: never): Instance;
  /** Carries the instance type; never set. */
  readonly instance?: Instance;
}

/** A kind that labs list in resources.conf and suites reserve. `tenv` gets a factory named after it, in camelCase. */
export interface ResourceClass<Instance = unknown, Schema extends Fragment = Fragment> extends DriverKind<
  Instance,
  Schema
> {
  readonly reservable: true;
  /**
   * Keys whose value names one physical thing, however the rest of its entry is worded. `a[].b` reaches into lists,
   * and its values are compared with those of every other `b`.
   */
  readonly identity: readonly string[];
  /** Makes the instance, for a class that has no drivers. */
  readonly create?: Create<Instance, never>;
  /** For a class that has no drivers. */
  readonly followsClock?: FollowsClock;
  /** Runs on each instance before the test gets it. */
  prepare?(instance: Instance, context: Context): Promise<void>;
}

export interface Driver<Kind extends DriverKind = DriverKind, Schema extends Fragment = Fragment> {
  readonly kind: Kind;
  readonly type: string;
  /** Other spellings of `type`. */
  readonly aliases?: readonly string[];
  readonly schema: Schema;
  readonly defaults?: LiteralMapping;
  /** The driver's section of defaults.conf. Default: `type` with `_` for `-`. */
  readonly defaultsSection?: string;
  /** Keys that have a section of their own name in defaults.conf, as `osmo_trx` has. */
  readonly nestedSections?: readonly string[];
  /** Faults that no single key shows, as sentences. Runs at `check` and before the driver is made. */
  check?(conf: never): readonly string[];
  readonly followsClock?: FollowsClock;
  /** For the driver of a resource class. */
  readonly health?: Loader<HealthCheck<never>>;
  readonly load: Loader<Create<unknown, never>>;
}

type Settings<Kind extends DriverKind, Schema extends Fragment> = z.output<Kind['schema']> & z.output<Schema>;

/** The settings that a driver is made with: every layer overlaid, parsed by the kind's and the driver's fragments. */
export type ConfOf<D> = D extends Driver<infer Kind, infer Schema> ? Settings<Kind, Schema> : never;

export type InstanceOf<Kind> = Kind extends DriverKind<infer Instance> ? Instance : never;

/** The least that a driver of the kind makes. */
type ImplementationOf<Kind> = Kind extends { complete(made: infer Part): unknown } ? Part : InstanceOf<Kind>;

/** Settings for something that is not a resource: a section of `config:` and of defaults.conf. */
export interface ConfigSection<Schema extends Fragment = Fragment> {
  readonly name: string;
  readonly schema: Schema;
  readonly defaults?: LiteralMapping;
}

/** A place for reservations, chosen by `state_store.type` in main.conf. `schema` has the keys beside `type`. */
export interface StateStoreDefinition<Schema extends Fragment = Fragment> {
  readonly type: string;
  readonly schema: Schema;
  readonly load: Loader<(conf: never, options: StoreOptions) => StateStore | Promise<StateStore>>;
}

export interface RuntimeDefinition {
  /** With the dot: `.py`. */
  readonly extensions: readonly string[];
  readonly load: Loader<TestRuntime>;
}

/** How an archive is made of programs that the user has installed, for those that Debian lacks. */
export interface InstalledPrograms {
  /** All of them have to be on PATH. */
  readonly programs: readonly string[];
  /** The names of the files and directories, beside their libraries, that they open while they run. */
  readonly modules?: RegExp;
  /** A sentence for the user who lacks them. */
  readonly howToGet: string;
}

/** An archive that a plugin's drivers take their programs from, and how to make it. */
export interface ArchiveDefinition {
  /** `NAME` in a trial's `NAME.*tgz`. */
  readonly name: string;
  readonly debianPackages: readonly string[];
  readonly installed?: InstalledPrograms;
}

type FactoryLoaders = {
  readonly [Name in keyof Factories]?: Factories[Name] extends (...args: infer Args) => Promise<infer Result>
    ? Loader<(context: Context, ...args: Args) => Result | Promise<Result>>
    : never;
};

type Methods = {
  readonly [Name in keyof Factories]?: Factories[Name] extends (...args: infer Args) => infer Result
    ? (context: Context, ...args: Args) => Result
    : never;
};

/** Everything that a plugin contributes. All of it is declaration: code comes in through loaders. */
export interface Plugin {
  /** A driver brings its class along, so only classes without drivers need listing. */
  readonly resourceClasses?: readonly ResourceClass[];
  /** Likewise, for kinds that labs do not reserve. */
  readonly kinds?: readonly DriverKind[];
  readonly drivers?: readonly Driver[];
  readonly config?: readonly ConfigSection[];
  /** More type names for a suite's `schema:`. */
  readonly valueTypes?: Readonly<Record<string, z.ZodType>>;
  /** More values for a value type that is an open list: `{ modem_feature: ['ntn'] }`. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  /** Numbers that all runs on a lab draw from, by a name in snake_case. Each is a method of `tenv` too. */
  readonly counters?: Readonly<Record<string, Counter>>;
  /** Methods of `tenv`. Declare their signatures by augmenting `Factories`. */
  readonly factories?: FactoryLoaders;
  /** Methods of `tenv` that need no `await`. A plugin with these is imported by every run. */
  readonly methods?: Methods;
  readonly checks?: readonly Loader<DoctorCheck>[];
  readonly stateStores?: readonly StateStoreDefinition[];
  readonly runtimes?: readonly RuntimeDefinition[];
  readonly archives?: readonly ArchiveDefinition[];
  readonly demo?: Loader<DemoLab>;
  readonly demoEquipment?: Loader<DemoEquipment>;
  readonly ladder?: Loader<Ladder>;
  /** By the name of the kind. */
  readonly conformance?: Readonly<Record<string, Loader<ConformanceSuite>>>;
  /** By the name that main.conf lists under `reporters`. */
  readonly reporters?: Readonly<Record<string, Loader<MakeReporter>>>;
  readonly commands?: Readonly<Record<string, CommandDefinition>>;
}

export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}

/** `defineKind<Instance>()({ … })`: the two calls let TypeScript infer the schema while the instance type is given. */
export function defineKind<Instance>() {
  return <Schema extends Fragment>(kind: DriverKind<Instance, Schema>): DriverKind<Instance, Schema> => kind;
}

/** `defineResourceClass<Instance>()({ … })` */
export function defineResourceClass<Instance>() {
  return <Schema extends Fragment>(
    definition: Omit<ResourceClass<Instance, Schema>, 'reservable' | 'create'> & {
      readonly create?: Create<Instance, z.output<Schema>>;
    },
  ): ResourceClass<Instance, Schema> => ({ ...definition, reservable: true });
}

export function defineDriver<Kind extends DriverKind, Schema extends Fragment>(
  kind: Kind,
  driver: Omit<Driver<Kind, Schema>, 'kind' | 'load' | 'check' | 'followsClock' | 'health'> & {
    readonly followsClock?: FollowsClock<Settings<Kind, Schema>>;
    readonly check?: (conf: Settings<Kind, Schema>) => readonly string[];
    readonly health?: Loader<HealthCheck<Settings<Kind, Schema>>>;
    readonly load: Loader<Create<ImplementationOf<Kind>, Settings<Kind, Schema>>>;
  },
): Driver<Kind, Schema> {
  return { ...driver, kind };
}

export function defineConfig<Schema extends Fragment>(section: ConfigSection<Schema>): ConfigSection<Schema> {
  return section;
}

export function defineStateStore<Schema extends Fragment>(
  store: Omit<StateStoreDefinition<Schema>, 'load'> & {
    readonly load: Loader<(conf: z.output<Schema>, options: StoreOptions) => StateStore | Promise<StateStore>>;
  },
): StateStoreDefinition<Schema> {
  return store;
}
