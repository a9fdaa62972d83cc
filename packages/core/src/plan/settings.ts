import { CellrigError } from '../base/errors.js';
import { gathering } from '../base/faults.js';
import type { Lab } from '../lab/lab.js';
import { labelOf } from '../lab/pool.js';
import type { ConfigSection, Driver } from '../interfaces/definitions.js';
import type { InstalledKind } from '../plugin/kind.js';
import { defaultsSectionOf } from '../plugin/provisions.js';
import { parseSettings } from '../schema/parse.js';
import type { Shape } from '../schema/shape.js';
import { overlay } from '../tree/merge.js';
import { at, fromLiteral, mapping, mappingAt, type LiteralMapping, type Mapping, type Tree } from '../tree/tree.js';

/** What a driver is made with. */
export interface Settings {
  /** Undefined for a class that has no drivers. */
  readonly driver: Driver | undefined;
  readonly conf: unknown;
  /** The settings in it of other things that have drivers, such as a power strip. */
  readonly nested: readonly (readonly [InstalledKind, Mapping])[];
}

type Defaults = Pick<Lab, 'defaults' | 'registry'>;

/** Overlays, lowest first: the plugin's defaults, defaults.conf, `config`, and the entry with its modifiers. */
export function resolveSettings(lab: Defaults, kind: InstalledKind, entry: Mapping, config?: Mapping): Settings {
  const { definition, typeKey } = kind;
  const section = (tree: Mapping | undefined, name?: string): Mapping | undefined =>
    name === undefined ? undefined : mappingAt(tree, name);
  const kindDefaults = section(lab.defaults, definition.defaultsSection);
  const own = [section(config, definition.configSection), entry];
  const base = fromLiteral({ [typeKey]: definition.defaultType, ...definition.defaults }, entry.origin);
  const name = entry.origin.line === undefined ? undefined : labelOf(entry);
  const subject =
    name === undefined || name.includes(`:${entry.origin.line ?? ''}`) ? kind.name : `${kind.name} "${name}"`;

  const driver = kind.hasDrivers ? driverOf(kind, overlay(base, kindDefaults, ...own), subject) : undefined;
  const nested = (driver?.nestedSections ?? []).map((key) => {
    const values = section(lab.defaults, key);
    return values && mapping(values.origin, [[key, values]]);
  });
  const tree = overlay(
    base,
    builtIn(driver?.defaults),
    kindDefaults,
    driver && section(lab.defaults, defaultsSectionOf(driver)),
    ...nested,
    ...own,
  );
  const fragments = driver ? [definition.schema, driver.schema] : [definition.schema];
  const conf = gathering((faults) => parseSettings(tree, fragments, subject, faults));
  const inside: [InstalledKind, Mapping][] = [];
  gathering((faults) => {
    for (const sentence of [definition, driver].flatMap((part) => part?.check?.(conf as never) ?? [])) {
      faults.add(new CellrigError('invalid', `${subject}: ${sentence}`, { origin: entry.origin }));
    }
    for (const [innerName, settings] of nestedSettings(tree, driver ? kind.shapeFor(driver) : kind.shape)) {
      const inner = lab.registry.kind(innerName);
      if (!inner) continue;
      inside.push([inner, settings]);
      faults.attempt(() => resolveSettings(lab, inner, settings, config));
    }
  });
  return { driver, conf, nested: inside };
}

function* nestedSettings(tree: Tree, shape: Shape | undefined): Generator<[kind: string, settings: Mapping]> {
  if (tree.kind === 'list' && shape?.kind === 'list') {
    for (const item of tree.items) yield* nestedSettings(item, shape.item);
  } else if (tree.kind === 'mapping' && shape?.kind === 'mapping') {
    if (shape.settingsOf) yield [shape.settingsOf.kind, tree];
    else for (const [key, value] of tree.entries) yield* nestedSettings(value, shape.keys.get(key));
  }
}

/** The settings of something that is no resource: the plugin's defaults, then defaults.conf, then `config`. */
export function resolveSection(lab: Defaults, section: ConfigSection, config?: Mapping): unknown {
  const tree = sectionTree(lab, section, config);
  return gathering((faults) => parseSettings(tree, [section.schema], `config.${section.name}`, faults));
}

export function sectionTree(lab: Defaults, { name, defaults }: ConfigSection, config?: Mapping): Mapping {
  return overlay(builtIn(defaults), mappingAt(lab.defaults, name), mappingAt(config, name));
}

function builtIn(defaults: LiteralMapping = {}): Mapping {
  return fromLiteral(defaults, { file: "the plugin's defaults" });
}

function driverOf(kind: InstalledKind, settings: Mapping, subject: string): Driver {
  const type = at(settings, kind.typeKey);
  if (type?.kind !== 'scalar') {
    throw new CellrigError('invalid', `${subject} needs the key ${kind.typeKey}`, { origin: settings.origin });
  }
  const driver = kind.driver(type.text);
  if (!driver) throw kind.noDriver(type.text, type.origin);
  return driver;
}
