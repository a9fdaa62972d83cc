import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { NAMING_KEYS } from '../base/key-names.js';
import type { InstalledKind } from '../plugin/kind.js';
import type { Registry } from '../plugin/registry.js';
import { markSecrets, validate } from '../schema/validate.js';
import { didYouMean } from '../base/suggest.js';
import { formatLine } from '../base/origin.js';
import { textAt, type Mapping, type Tree } from '../tree/tree.js';
import { EntryIndex } from '../matching/entry-index.js';

/** One item of resources.conf. */
export interface Entry {
  /** As it is written. */
  readonly tree: Mapping;
  /** What requests are matched against: with its type spelled out. */
  readonly traits: Mapping;
}

export interface AsideEntry extends Entry {
  readonly className: string;
  /** Undefined when the whole class is unknown. */
  readonly type: string | undefined;
}

/** resources.conf. */
export interface Pool {
  /** By class, in the order of the file. */
  readonly entries: ReadonlyMap<string, readonly Entry[]>;
  /** The entries that no installed plugin can drive. */
  readonly aside: readonly AsideEntry[];
  /** By class, of the traits of `entries`. */
  readonly indexes: ReadonlyMap<string, EntryIndex>;
}

export function poolOf(entries: Pool['entries'], aside: Pool['aside'] = []): Pool {
  const indexOf = (all: readonly Entry[]): EntryIndex => new EntryIndex(all.map(({ traits }) => traits));
  return { entries, aside, indexes: new Map([...entries].map(([className, all]) => [className, indexOf(all)])) };
}

/** What people call an entry. */
export function labelOf(entry: Mapping): string {
  const name = NAMING_KEYS.map((key) => textAt(entry, key)).find(Boolean);
  return name ?? formatLine(entry.origin);
}

/** The items of one class in resources.conf, a suite or a scenario. */
export function itemsOfClass(className: string, list: Tree, faults: Faults): Mapping[] {
  const wrong = list.kind === 'list' ? list.items.find(({ kind }) => kind !== 'mapping') : list;
  if (wrong) {
    const message = `${className} must be a list whose items have the form "- key: value"`;
    faults.add(new CellrigError('invalid', message, { origin: wrong.origin }));
  }
  return list.kind === 'list' ? list.items.filter((item) => item.kind === 'mapping') : [];
}

export function readPool(file: Mapping, registry: Registry, faults: Faults): Pool {
  const entries = new Map<string, Entry[]>();
  const aside: AsideEntry[] = [];
  for (const [className, list] of file.entries) {
    const items = itemsOfClass(className, list, faults);
    faults.attempt(() => {
      const kind = registry.kind(className, textAt(items[0], 'type'));
      const usable: Entry[] = [];
      if (kind?.resourceClass) entries.set(className, usable);
      for (const [index, item] of items.entries()) {
        const type = kind?.resourceClass && (textAt(item, kind.typeKey) ?? kind.definition.defaultType);
        if (kind?.resourceClass && (type === undefined || !kind.hasDrivers || kind.driver(type))) {
          usable.push(entryOf(validate(item, kind.shapeOfType(type), [className, index], { faults }), kind));
        } else {
          aside.push({ ...entryOf(markSecrets(item), kind), className, type });
        }
      }
    });
  }
  return poolOf(entries, aside);
}

/** The one warning about all entries that were set aside. */
export function describeAside(aside: readonly AsideEntry[], registry: Registry): string | undefined {
  const lines = new Map<string, string>();
  for (const { className, type, tree } of aside) {
    const what = type === undefined ? className : `${className} of type ${type}`;
    if (lines.has(what)) continue;
    const classNames = [...registry.resourceClasses.map(({ name }) => name), ...registry.catalog.names('resource')];
    const known = type === undefined ? classNames : registry.resourceClass(className).typeNames();
    const needed = registry.catalog.packageFor(
      type === undefined ? `resource ${className}` : `driver ${className} ${type}`,
    );
    const remedy = needed ? ` It needs ${needed}.` : didYouMean(type ?? className, known);
    lines.set(what, `  ${formatLine(tree.origin)}: ${what}.${remedy}`);
  }
  if (lines.size === 0) return undefined;
  const count = aside.length === 1 ? '1 entry' : `${aside.length} entries`;
  return [`setting aside ${count} that no installed plugin can drive:`, ...lines.values()].join('\n');
}

function entryOf(tree: Mapping, kind: InstalledKind | undefined): Entry {
  return { tree, traits: kind?.traitsOf(tree) ?? tree };
}
