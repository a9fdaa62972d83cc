import { CellrigError } from '../base/errors.js';
import { formatLine } from '../base/origin.js';
import { comparable, formatPath, formatTree, type List, type Mapping, type Path, type Tree } from './tree.js';

type Merge = (earlier: Tree, later: Tree, path: Path) => Tree;

/** Lays settings over others: mappings by key, lists by position, and of two values the later wins. */
export function overlay(base: Mapping, ...layers: readonly (Mapping | undefined)[]): Mapping {
  return layers.reduce<Mapping>((under, over) => (over ? byKey(under, over, [], overlayNode) : under), base);
}

/** Adds a scenario's demands to a suite's. Both must hold, so two different values are a conflict. */
export function combine(earlier: Mapping, later: Mapping): Mapping {
  return byKey(earlier, later, [], combineNode);
}

const overlayNode: Merge = (earlier, later, path) => {
  if (earlier.kind === 'mapping' && later.kind === 'mapping') return byKey(earlier, later, path, overlayNode);
  if (earlier.kind === 'list' && later.kind === 'list') return byPosition(earlier, later, path, overlayNode);
  return later;
};

const combineNode: Merge = (earlier, later, path) => {
  if (earlier.kind === 'mapping' && later.kind === 'mapping') return byKey(earlier, later, path, combineNode);
  if (earlier.kind === 'list' && later.kind === 'list') {
    return union(earlier, later) ?? byPosition(earlier, later, path, combineNode);
  }
  if (earlier.kind === 'scalar' && later.kind === 'scalar' && comparable(earlier) === comparable(later)) return earlier;
  throw conflict(path, [earlier, later]);
};

function byKey(earlier: Mapping, later: Mapping, path: Path, merge: Merge): Mapping {
  const entries = new Map(earlier.entries);
  for (const [key, value] of later.entries) {
    const present = entries.get(key);
    entries.set(key, present ? merge(present, value, [...path, key]) : value);
  }
  return { ...earlier, entries };
}

function byPosition(earlier: List, later: List, path: Path, merge: Merge): List {
  const merged = earlier.items.map((item, index) => {
    const other = later.items[index];
    return other ? merge(item, other, [...path, index]) : item;
  });
  return { ...earlier, items: [...merged, ...later.items.slice(merged.length)] };
}

/** Undefined unless both lists hold only scalars. */
function union(earlier: List, later: List): List | undefined {
  const items = new Map<string, Tree>();
  for (const item of [...earlier.items, ...later.items]) {
    if (item.kind !== 'scalar') return undefined;
    if (!items.has(item.text)) items.set(item.text, item);
  }
  return { ...earlier, items: [...items.values()] };
}

function conflict(path: Path, values: readonly Tree[]): CellrigError {
  const texts = values.map((value) => (value.kind === 'scalar' ? `"${formatTree(value)}"` : formatTree(value)));
  const width = Math.max(...texts.map(({ length }) => length));
  const lines = values.map(({ origin }, index) => `  ${(texts[index] ?? '').padEnd(width)}  ${formatLine(origin)}`);
  return new CellrigError('conflict', [`${formatPath(path)} cannot be both`, ...lines].join('\n'));
}
