import { isCellrigError } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import { mapping, type Tree } from '../tree/tree.js';
import { parseYaml } from './yaml.js';

/** What a scenario's parameter means in YAML; undefined for null. Any other tree, and bad YAML, stays as it is. */
export function readParameter(tree: Tree): Tree | undefined {
  if (tree.kind !== 'scalar' || !tree.unread) return tree;
  try {
    const read = parseYaml(tree.text, tree.origin.file);
    return read && { ...placed(read, tree.origin), keyOrigin: tree.keyOrigin };
  } catch (error) {
    if (!isCellrigError(error)) throw error;
    return { ...tree, unread: false };
  }
}

/** In a list, a parameter with commas is several items. */
export function readListedParameter(item: Tree): readonly Tree[] {
  if (item.kind !== 'scalar' || !item.unread || !item.text.includes(',')) return [item];
  const read = readParameter({ ...item, text: `[${item.text}]` });
  return read?.kind === 'list' ? read.items : [item];
}

function placed(tree: Tree, origin: Origin): Tree {
  if (tree.kind === 'scalar') return { kind: 'scalar', text: tree.text, origin };
  if (tree.kind === 'list') return { kind: 'list', items: tree.items.map((item) => placed(item, origin)), origin };
  return mapping(
    origin,
    [...tree.entries].map(([key, value]) => [key, placed(value, origin)]),
  );
}
