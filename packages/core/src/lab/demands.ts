import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { LIMITS } from '../files/limits.js';
import { CORE } from '../plugin/built-in.js';
import type { InstalledKind } from '../plugin/kind.js';
import { FOREIGN_SECTIONS, installHint } from '../plugin/known-packages.js';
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

/** The keys of a request or a modifier: those of an entry, and `times`. */
export function wantShape({ shape }: InstalledKind): MappingShape {
  const times = shapeOf(types.times.describe('How many such items'), CORE);
  return { ...shape, keys: new Map(shape.keys).set('times', times) };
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
  const shape = wantShape(kind);
  const items: Mapping[] = [];
  for (const [index, written] of itemsOfClass(kind.name, list, faults).entries()) {
    const type = at(written, kind.typeKey);
    if (kind.hasDrivers && type?.kind === 'scalar' && !type.text.includes(ANY_PARAMETER) && !kind.driver(type.text)) {
      // Its other keys are the missing driver's, so they are not judged.
      faults.add(kind.noDriver(type.text, type.origin));
      continue;
    }
    const item = validate(written, shape, [kind.name, index], { faults });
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

function readConfig(section: Mapping, { registry, suiteParameters }: DemandContext, faults: Faults): Mapping {
  const { keys } = registry.configShape;
  const orphans = [...section.entries].filter(
    ([name]) => !keys.has(name) && (installHint('config', name) || FOREIGN_SECTIONS.includes(name)),
  );
  for (const [name, { keyOrigin }] of orphans) {
    const message = `no installed plugin has the section config.${name}.${installHint('config', name)}`;
    faults.add(new CellrigError('no-driver', message, { origin: keyOrigin }));
  }
  const suites = suiteParameters([...(mappingAt(section, 'suite')?.entries.keys() ?? [])]);
  const owned = without(section, ...orphans.map(([name]) => name));
  return validate(owned, mappingShape([...keys, ['suite', suites]]), ['config'], { faults });
}
