import { comparable, type Mapping, type Path, type Tree } from './tree.js';

/** One thing that a tree states: that a key is there, that it has a value, or that a list contains one. */
export interface Fact {
  /** Equal for equal statements. */
  readonly id: string;
  /** For an item of a list of scalars, the list's path. */
  readonly path: Path;
  readonly node: Tree;
}

/** A wanted item matches an entry when the entry states all of its facts. */
export function factsOf(tree: Mapping): Fact[] {
  const facts: Fact[] = [];
  const visit = (node: Tree, path: Path, at: string): void => {
    if (node.kind === 'scalar') {
      facts.push({ id: `${at}=${comparable(node)}`, path, node });
    } else if (node.kind === 'list') {
      node.items.forEach((item, index) => {
        // Scalars form a set. Mappings count by position, and an empty one asks for nothing, not even to be there.
        if (item.kind === 'scalar') visit(item, path, at);
        else visit(item, [...path, index], `${at}[${index}]`);
      });
    } else {
      for (const [key, value] of node.entries) {
        if (value.kind !== 'scalar') facts.push({ id: `${at}.${key}`, path: [...path, key], node: value });
        visit(value, [...path, key], `${at}.${key}`);
      }
    }
  };
  visit(tree, [], '');
  return facts;
}

/** What is wanted and the entry does not have. */
export function unmet(wanted: Mapping, entry: Mapping): Fact[] {
  const stated = new Set(factsOf(entry).map(({ id }) => id));
  return factsOf(wanted).filter(({ id }) => !stated.has(id));
}

export function matches(wanted: Mapping, entry: Mapping): boolean {
  return unmet(wanted, entry).length === 0;
}
