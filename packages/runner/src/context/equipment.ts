import { CellrigError, type Context, type DriverKind, type LiteralMapping } from '@cellrig/core';
import {
  formatTree,
  fromLiteral,
  labelOf,
  markSecrets,
  matches,
  resolveSettings,
  secretsIn,
  textAt,
  type InstalledKind,
  type Lab,
  type Mapping,
} from '@cellrig/core/internal';
import type { UsedEntry } from '../report/results.js';
import type { Waits } from './waits.js';

/** The suite's reserved entries, as one test takes them, and the making of their drivers. */
export class Equipment {
  readonly used: UsedEntry[] = [];
  /** The entries themselves. */
  readonly taken = new Set<Mapping>();
  readonly #unused: ReadonlyMap<string, Mapping[]>;

  constructor(
    private readonly lab: Lab,
    private readonly reserved: ReadonlyMap<string, readonly Mapping[]>,
    readonly config: Mapping,
    private readonly context: Context & { readonly waits: Waits },
  ) {
    this.#unused = new Map([...reserved].map(([className, entries]) => [className, [...entries]]));
  }

  async take(className: string, specifics?: LiteralMapping): Promise<unknown> {
    const entry = await this.takeEntry(className, specifics);
    const kind = this.lab.registry.resourceClass(className);
    const instance = await this.#make(kind, entry);
    await kind.resourceClass?.prepare?.(instance, this.context);
    return instance;
  }

  /** Marks an entry as used, and makes no driver for it. */
  async takeEntry(className: string, specifics: LiteralMapping = {}): Promise<Mapping> {
    const { registry } = this.lab;
    // A class that the suite has not reserved may not be imported yet. The others are taken in the order of the calls.
    if (!this.reserved.has(className)) await registry.settle(() => registry.resourceClass(className));
    const kind = registry.resourceClass(className);
    const { typeKey, definition } = kind;
    const wanted = kind.withCanonicalType(markSecrets(fromLiteral(specifics, { file: 'the test' })));
    const unused = this.#unused.get(className) ?? [];
    const index = unused.findIndex((entry) => matches(wanted, kind.traitsOf(entry)));
    const [entry] = index < 0 ? [] : unused.splice(index, 1);
    if (!entry) throw this.#exhausted(className, wanted, unused);

    this.taken.add(entry);
    this.used.push({ class: className, label: labelOf(entry), type: textAt(entry, typeKey) ?? definition.defaultType });
    return entry;
  }

  async create({ name, typeKey = 'type' }: DriverKind, conf: LiteralMapping): Promise<unknown> {
    const { registry } = this.lab;
    const settings = fromLiteral(conf, { file: `the settings of a ${name}` });
    const kind = await registry.settle(() => registry.kind(name, textAt(settings, typeKey)));
    if (!kind) throw new CellrigError('no-driver', `no installed plugin has a driver for a ${name}`);
    return this.#make(kind, settings);
  }

  async #make(kind: InstalledKind, entry: Mapping): Promise<unknown> {
    const { driver, conf } = await this.lab.registry.settle(() => resolveSettings(this.lab, kind, entry, this.config));
    for (const secret of secretsIn(conf, driver ? kind.shapeFor(driver) : kind.shape)) this.context.conceal(secret);
    const create = driver
      ? (await this.context.waits.budget.inRealTime(driver.load())).default
      : kind.resourceClass?.create;
    const made = await create?.(this.context, conf as never);
    return kind.definition.complete?.(made as never) ?? made;
  }

  #exhausted(className: string, wanted: Mapping, unused: readonly Mapping[]): CellrigError {
    const total = this.reserved.get(className)?.length ?? 0;
    const message =
      unused.length > 0
        ? `no unused ${className} matches ${formatTree(wanted)}; left are ${unused.map(labelOf).join(', ')}`
        : `the test takes more ${className} than the ${total} that its suite reserves; ask for more in suite.conf`;
    return new CellrigError('no-resource', message);
  }
}
