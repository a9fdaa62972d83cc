import { CellrigError } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import { didYouMean } from '../base/suggest.js';
import type { Driver, DriverKind, ResourceClass } from '../interfaces/definitions.js';
import { shapeOf, type MappingShape, type Vocabulary } from '../schema/shape.js';
import { narrowShape, uniteShapes } from '../schema/unite.js';
import { at, textAt, withEntry, type Mapping } from '../tree/tree.js';
import type { Catalog } from './catalog.js';
import { Claims } from './claims.js';
import type { Provision } from './provisions.js';

/** What a kind needs of the registry. */
export interface Surroundings extends Vocabulary {
  readonly catalog: Catalog;
  want(provision: Provision): void;
}

/** A kind together with the drivers that are imported for it. */
export class InstalledKind {
  readonly name: string;
  readonly typeKey: string;
  /** Set when labs list the kind in resources.conf. */
  readonly resourceClass: ResourceClass | undefined;
  /** The keys of the kind and of all its drivers. */
  shape: MappingShape;
  readonly types: Claims<Driver>;
  readonly #common: MappingShape;
  readonly #shapes = new Map<Driver, MappingShape>();
  readonly #narrowed = new Map<Driver, MappingShape>();

  constructor(
    readonly definition: DriverKind,
    owner: string,
    private readonly registry: Surroundings,
  ) {
    this.name = definition.name;
    this.typeKey = definition.typeKey ?? 'type';
    this.resourceClass = 'reservable' in definition ? (definition as ResourceClass) : undefined;
    this.shape = this.#common = shapeOf(definition.schema, owner, registry);
    this.types = new Claims(`${this.name} type`, (type) => registry.want(`driver ${this.name} ${type}`));
  }

  get drivers(): Driver[] {
    return [...this.#shapes.keys()];
  }

  /** False for a class such as `ip_address`, which makes its instances itself. */
  get hasDrivers(): boolean {
    return this.resourceClass?.create === undefined;
  }

  add(driver: Driver, owner: string): void {
    for (const type of [driver.type, ...(driver.aliases ?? [])]) this.types.add(type, driver, owner);
    const own = shapeOf(driver.schema, owner, this.registry);
    this.#shapes.set(driver, uniteShapes(this.#common, own));
    this.shape = uniteShapes(this.shape, own);
    this.#narrowed.clear();
  }

  /** The keys of all drivers. Where they disagree on a type, the driver of the given `type` decides. */
  shapeOfType(type: string | undefined): MappingShape {
    const driver = type === undefined ? undefined : this.driver(type);
    if (!driver) return this.shape;
    const shape = this.#narrowed.get(driver) ?? narrowShape(this.shape, this.shapeFor(driver));
    this.#narrowed.set(driver, shape);
    return shape;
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
    return this.types.get(type);
  }

  /** Of all installed drivers, imported or not. */
  typeNames(): string[] {
    return [...new Set([...this.types.names(), ...this.registry.catalog.names(`driver ${this.name}`)])];
  }

  noDriver(type: string, origin?: Origin): CellrigError {
    const remedy =
      this.registry.catalog.installHint(`driver ${this.name} ${type}`) || didYouMean(type, this.typeNames());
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
