import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { LIMITS } from '../files/limits.js';
import { CORE } from '../plugin/built-in.js';
import type { InstalledKind } from '../plugin/kind.js';
import { didYouMean } from '../base/suggest.js';
import type { Registry } from '../plugin/registry.js';
import { mappingShape, shapeOf, type MappingShape } from '../schema/shape.js';
import { ANY_PARAMETER, unknownKey, validate } from '../schema/validate.js';
import { types } from '../schema/value-types.js';
import { at, mapping, mappingAt, textAt, without, type Mapping, type Tree } from '../tree/tree.js';
import { itemsOfClass } from './pool.js';

/** What a suite or a scenario asks for, with `times` expanded. */
export interface Demands {
  readonly resources: Mapping;
  readonly modifiers: Mapping;
  readonly config: Mapping;
}

export interface DemandContext {
  readonly registry: Registry;
  /** The shape of `config.suite`, for those of the named suites that exist. */
  readonly suiteParameters: (names: readonly string[]) => MappingShape;
}

const SECTIONS = ['resources', 'modifiers', 'config'];
const TIMES = shapeOf(types.times.describe('How many such items'), CORE);

/** The keys of a request or a modifier: those of an entry, and `times`. */
export function wantShape(kind: InstalledKind, type?: string): MappingShape {
  const shape = kind.shapeOfType(type);
  return { ...shape, keys: new Map(shape.keys).set('times', TIMES) };
}

/** Reads the sections that suite.conf and scenarios share. `ownSections` are the others that the file may have. */
export function readDemands(
  file: Mapping,
  context: DemandContext,
  faults: Faults,
  ownSections: readonly string[] = [],
): Demands {
  const known = [...SECTIONS, ...ownSections];
  for (const [key, value] of file.entries) if (!known.includes(key)) faults.add(unknownKey(key, value, [], known));
  const section = (name: string): Mapping =>
    validate(at(file, name) ?? mapping(file.origin), { ...mappingShape(), rest: 'anything' }, [name], { faults });
  return {
    resources: readWants(section('resources'), context.registry, faults),
    modifiers: readWants(section('modifiers'), context.registry, faults),
    config: readConfig(section('config'), context, faults),
  };
}

function readWants(section: Mapping, registry: Registry, faults: Faults): Mapping {
  const classes = [...section.entries].flatMap(([className, list]): [string, Tree][] => {
    if (className.includes(ANY_PARAMETER)) return [];
    const kind = faults.attempt(() => registry.resourceClass(className, list.keyOrigin));
    if (!kind) return [];
    return [[className, { kind: 'list', items: readItems(kind, list, faults), origin: list.origin }]];
  });
  return mapping(section.origin, classes);
}

function readItems(kind: InstalledKind, list: Tree, faults: Faults): Mapping[] {
  const items: Mapping[] = [];
  for (const [index, written] of itemsOfClass(kind.name, list, faults).entries()) {
    if (lacksDriver(kind, written, faults)) continue;
    const item = validate(written, wantShape(kind, textAt(written, kind.typeKey)), [kind.name, index], { faults });
    const times = Number(textAt(item, 'times') ?? 1);
    if (items.length + times > LIMITS.requests) {
      const message = `this makes more ${kind.name} items than the limit of ${LIMITS.requests}`;
      faults.add(new CellrigError('invalid', message, { origin: (at(item, 'times') ?? item).origin }));
      break;
    }
    items.push(...Array<Mapping>(times).fill(kind.withCanonicalType(without(item, 'times'))));
  }
  return items;
}

/** Reports a type that has no driver. The other keys are then the missing driver's, and are not judged. */
export function lacksDriver(kind: InstalledKind, settings: Tree | undefined, faults: Faults): boolean {
  const type = at(settings, kind.typeKey);
  if (!kind.hasDrivers || type?.kind !== 'scalar' || type.text.includes(ANY_PARAMETER) || kind.driver(type.text))
    return false;
  faults.add(kind.noDriver(type.text, type.origin));
  return true;
}

function readConfig(section: Mapping, { registry, suiteParameters }: DemandContext, faults: Faults): Mapping {
  const shapes = new Map(registry.sections.config.keys);
  shapes.set('suite', suiteParameters([...(mappingAt(section, 'suite')?.entries.keys() ?? [])]));
  const orphans: string[] = [];
  for (const [name, settings] of section.entries) {
    registry.wantSection(name);
    const kind = registry.kinds.find(({ definition }) => definition.configSection === name);
    if (kind && lacksDriver(kind, settings, faults)) {
      orphans.push(name);
    } else if (kind && !kind.resourceClass && !at(settings, kind.typeKey)) {
      // The keys are most likely the default driver's.
      registry.want(`driver ${kind.name} ${kind.definition.defaultType ?? ''}`);
    } else if (!shapes.has(name) && !name.includes(ANY_PARAMETER)) {
      const hint = registry.catalog.installHint(`section ${name}`);
      // A name near a known one is a slip. Any other is taken for the section of a plugin that is not installed.
      if (!hint && didYouMean(name, shapes.keys())) continue;
      orphans.push(name);
      const message = `no installed plugin has the section config.${name}.${hint}`;
      faults.add(new CellrigError('no-driver', message, { origin: settings.keyOrigin }));
    }
  }
  return validate(without(section, ...orphans), mappingShape(shapes), ['config'], { faults });
}
