import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import type { Registry } from '../plugin/registry.js';
import { mappingShape, shapeOf, type MappingShape, type Shape } from '../schema/shape.js';
import { types } from '../schema/value-types.js';
import { didYouMean } from '../base/suggest.js';
import type { Tree } from '../tree/tree.js';

const OWNER = 'suite.conf';

/** The shape of `config.suite.SUITE`: what the suite's `schema:` declares, and a `timeout` for each test. */
export function parametersShape(
  schema: Tree | undefined,
  testKeys: readonly string[],
  registry: Registry,
  faults: Faults,
): MappingShape {
  const refuse = ({ origin }: Tree, message: string): [] => {
    faults.add(new CellrigError('invalid', message, { origin }));
    return [];
  };
  const read = (node: Tree): Shape[] => {
    if (node.kind === 'mapping') {
      const keys = [...node.entries].flatMap(([key, value]) => read(value).map((shape) => [key, shape] as const));
      return [mappingShape(keys)];
    }
    if (node.kind === 'list') {
      const [only, ...others] = node.items;
      if (!only || others.length > 0) return refuse(node, "a list in a schema has exactly one item, as in ['uint']");
      return read(only).map((item) => ({ kind: 'list', item, owners: [OWNER] }));
    }
    const type = registry.valueTypes.get(node.text);
    if (type) return [shapeOf(type, OWNER, registry)];
    return refuse(node, `unknown type "${node.text}".${didYouMean(node.text, registry.valueTypes.names())}`);
  };

  if (schema && schema.kind !== 'mapping') refuse(schema, 'schema must hold lines of the form "parameter: type"');
  const [declared] = schema?.kind === 'mapping' ? read(schema) : [];
  const keys = new Map(declared?.kind === 'mapping' ? declared.keys : []);
  for (const test of testKeys) {
    const own = keys.get(test) ?? mappingShape();
    if (own.kind === 'mapping')
      keys.set(test, mappingShape([...own.keys, ['timeout', shapeOf(types.duration, OWNER)]]));
  }
  return mappingShape(keys);
}
