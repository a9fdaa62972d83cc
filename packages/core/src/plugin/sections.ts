import { mappingShape, shapeOf, type MappingShape, type Vocabulary } from '../schema/shape.js';
import { uniteShapes } from '../schema/unite.js';
import type { LoadedPlugin } from './catalog.js';
import type { InstalledKind } from './kind.js';
import { defaultsSectionOf } from './provisions.js';

export interface Sections {
  /** The sections of `config:`, without `suite`. */
  readonly config: MappingShape;
  /** The sections of defaults.conf that a plugin owns. */
  readonly defaults: MappingShape;
}

type Section = readonly [name: string, shape: MappingShape];

export function sectionsOf(
  plugins: readonly LoadedPlugin[],
  kinds: readonly InstalledKind[],
  vocabulary: Vocabulary,
): Sections {
  const own = plugins.flatMap(({ name, plugin }) =>
    (plugin.config ?? []).map((section): Section => [section.name, shapeOf(section.schema, name, vocabulary)]),
  );
  return {
    config: united([...own, ...kinds.flatMap(configSections)]),
    defaults: united([...own, ...kinds.flatMap(defaultsSections)]),
  };
}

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

function united(sections: readonly Section[]): MappingShape {
  return sections.reduce((all, section) => uniteShapes(all, mappingShape([section])), mappingShape());
}
