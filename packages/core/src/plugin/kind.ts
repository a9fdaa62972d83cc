import { CellrigError } from '../base/errors.js';
import { shapeOf, uniteShapes, type MappingShape } from '../schema/shape.js';
import { didYouMean } from '../base/suggest.js';
import type { Origin } from '../base/origin.js';
import { at, textAt, withEntry, type Mapping } from '../tree/tree.js';
import type { Driver, DriverKind, ResourceClass } from '../interfaces/definitions.js';
import { installHint } from './known-packages.js';

/** A kind together with the drivers that are installed for it. */
export class InstalledKind {
  readonly name: string;
  readonly typeKey: string;
  /** Set when labs list the kind in resources.conf. */
  readonly resourceClass: ResourceClass | undefined;
  /** The keys of the kind and of all its drivers. */
  shape: MappingShape;
  readonly #common: MappingShape;
  readonly #shapes = new Map<Driver, MappingShape>();
  readonly #drivers = new Map<string, { readonly driver: Driver; readonly owner: string }>();

  constructor(
    readonly definition: DriverKind,
    readonly owner: string,
    /** Those whose settings its own may hold. */
    private readonly kinds: ReadonlyMap<string, InstalledKind>,
  ) {
    this.name = definition.name;
    this.typeKey = definition.typeKey ?? 'type';
    this.resourceClass = 'reservable' in definition ? (definition as ResourceClass) : undefined;
    this.shape = this.#common = shapeOf(definition.schema, owner, kinds);
  }

  get drivers(): Driver[] {
    return [...this.#shapes.keys()];
  }

  /** False for a class such as `ip_address`, which makes its instances itself. */
  get hasDrivers(): boolean {
    return this.resourceClass?.create === undefined;
  }

  add(driver: Driver, owner: string): void {
    for (const type of [driver.type, ...(driver.aliases ?? [])]) {
      const rival = this.#drivers.get(type)?.owner;
      if (rival !== undefined) {
        throw new CellrigError(
          'conflict',
          `both ${rival} and ${owner} claim the ${this.name} type "${type}"; remove one`,
        );
      }
      this.#drivers.set(type, { driver, owner });
    }
    const own = shapeOf(driver.schema, owner, this.kinds);
    this.#shapes.set(driver, uniteShapes(this.#common, own, this.name));
    this.shape = uniteShapes(this.shape, own, this.name);
  }

  /** The keys of the kind and of that driver alone. */
  shapeFor(driver: Driver): MappingShape {
    return this.#shapes.get(driver) ?? this.#common;
  }

  /** The keys of the driver that the settings name. Where they name none that is installed, any other key passes too. */
  shapeOfSettings(settings: Mapping): MappingShape {
    const driver = this.driver(textAt(settings, this.typeKey) ?? '');
    return driver ? this.shapeFor(driver) : { ...this.shape, rest: 'anything' };
  }

  driver(type: string): Driver | undefined {
    return this.#drivers.get(type)?.driver;
  }

  noDriver(type: string, origin?: Origin): CellrigError {
    const remedy = installHint(this.name, type) || didYouMean(type, this.#drivers.keys());
    return new CellrigError('no-driver', `no driver for the ${this.name} type "${type}" is installed.${remedy}`, {
      origin,
    });
  }

  /** An entry as requests are matched against it: with its type spelled out. */
  traitsOf(entry: Mapping): Mapping {
    const { defaultType } = this.definition;
    if (defaultType === undefined || entry.entries.has(this.typeKey)) return this.withCanonicalType(entry);
    return withEntry(entry, this.typeKey, { kind: 'scalar', text: defaultType, origin: entry.origin });
  }

  /** The item, with a type that is an alias set to compare as the driver's own name. */
  withCanonicalType(item: Mapping): Mapping {
    const type = at(item, this.typeKey);
    if (type?.kind !== 'scalar') return item;
    const canonical = this.driver(type.text)?.type ?? type.text;
    return canonical === type.text ? item : withEntry(item, this.typeKey, { ...type, canonical });
  }
}
