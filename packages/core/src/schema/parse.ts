import type { z } from 'zod';
import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { at, formatPath, toData, type Mapping, type Path, type Tree } from '../tree/tree.js';
import { describeIssue, readValue } from './read-value.js';
import { shapeOf, type Shape } from './shape.js';

/**
 * Turns settings into the typed values that fragments describe, and asks for the keys that they require. Each
 * fragment reads its own keys, at any depth, and the results are merged. `subject` names the thing in messages.
 */
export function parseSettings(
  tree: Mapping,
  fragments: readonly z.ZodObject[],
  subject: string,
  faults: Faults,
): unknown {
  const results = fragments.map((fragment) => {
    const { data, error } = fragment.safeParse(toInput(tree, shapeOf(fragment, subject)));
    for (const issue of error?.issues ?? []) faults.add(faultOf(issue, tree, subject));
    return data;
  });
  return results.reduce<unknown>(mergeValues, {});
}

function toInput(tree: Tree, shape: Shape | 'anything'): unknown {
  if (shape === 'anything') return toData(tree);
  if (shape.kind === 'value' && tree.kind === 'scalar') {
    const reading = readValue(tree.text, shape);
    return 'input' in reading ? reading.input : tree.text;
  }
  if (shape.kind === 'list' && tree.kind === 'list') return tree.items.map((item) => toInput(item, shape.item));
  if (shape.kind === 'list' && tree.kind === 'scalar') return [toInput(tree, shape.item)];
  if (shape.kind !== 'mapping' || tree.kind !== 'mapping') return toData(tree);
  return Object.fromEntries(
    [...tree.entries].flatMap(([key, value]) => {
      const expected = shape.keys.get(key) ?? shape.rest;
      return expected ? [[key, toInput(value, expected)]] : [];
    }),
  );
}

function faultOf(issue: z.core.$ZodIssue, tree: Mapping, subject: string): CellrigError {
  const path = issue.path as Path;
  const node = at(tree, ...path);
  if (!node)
    return new CellrigError('invalid', `${subject} needs the key ${formatPath(path)}`, { origin: tree.origin });
  const where = [subject, formatPath(path)].filter(Boolean).join(': ');
  return new CellrigError('invalid', `${where}: ${describeIssue(issue)}`, { origin: node.origin });
}

function mergeValues(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) {
    const length = Math.max(earlier.length, later.length);
    return Array.from({ length }, (_, index) => mergeValues(earlier[index], later[index]));
  }
  if (!isRecord(earlier) || !isRecord(later)) return later ?? earlier;
  const merged = Object.entries(later).map(([key, value]) => [key, mergeValues(earlier[key], value)]);
  return { ...earlier, ...Object.fromEntries(merged) };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
