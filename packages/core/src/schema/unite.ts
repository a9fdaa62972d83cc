import type { EitherShape, MappingShape, Shape } from './shape.js';

type Plain = Exclude<Shape, EitherShape>;

/** Accepts what either accepts. */
export function uniteShapes(first: MappingShape, second: MappingShape): MappingShape;
export function uniteShapes(first: Shape, second: Shape): Shape;
export function uniteShapes(first: Shape, second: Shape): Shape {
  const options = [...optionsOf(first)];
  for (const option of optionsOf(second)) {
    const merged = options.map((present) => uniteAlike(present, option));
    const index = merged.findIndex(Boolean);
    options[index < 0 ? options.length : index] = merged[index] ?? option;
  }
  const [only, ...others] = options;
  return only && others.length === 0 ? only : { ...describedBy(first, second), kind: 'either', options };
}

/** The keys of `united`, with the types of `own` wherever owners disagree. */
export function narrowShape(united: MappingShape, own: MappingShape): MappingShape;
export function narrowShape(united: Shape, own: Shape | undefined): Shape;
export function narrowShape(united: Shape, own: Shape | undefined): Shape {
  if (united.kind === 'either') return own ?? united;
  if (united.kind === 'list' && own?.kind === 'list') return { ...united, item: narrowShape(united.item, own.item) };
  if (united.kind !== 'mapping' || own?.kind !== 'mapping') return united;
  const keys = [...united.keys].map(([key, shape]) => [key, narrowShape(shape, own.keys.get(key))] as const);
  return { ...united, keys: new Map(keys) };
}

function optionsOf(shape: Shape): readonly Plain[] {
  return shape.kind === 'either' ? shape.options : [shape];
}

function describedBy(first: Shape, second: Shape): Pick<Shape, 'owners' | 'description'> {
  return {
    owners: [...new Set([...first.owners, ...second.owners])],
    description: first.description ?? second.description,
  };
}

/** Undefined for two shapes of different types. */
function uniteAlike(first: Plain, second: Plain): Plain | undefined {
  const common = describedBy(first, second);
  if (first.kind === 'mapping' && second.kind === 'mapping') {
    const keys = new Map(first.keys);
    for (const [key, shape] of second.keys) {
      const present = keys.get(key);
      keys.set(key, present ? uniteShapes(present, shape) : shape);
    }
    const [rest, settingsOf] = [first.rest ?? second.rest, first.settingsOf ?? second.settingsOf];
    return { ...common, kind: 'mapping', keys, rest, settingsOf };
  }
  if (first.kind === 'list' && second.kind === 'list') {
    return { ...common, kind: 'list', item: uniteShapes(first.item, second.item) };
  }
  if (first.kind === 'value' && second.kind === 'value' && first.typeName === second.typeName) {
    const rules = [...new Set([...first.rules, ...second.rules])];
    return { ...first, ...common, rules, secret: first.secret || second.secret };
  }
  return undefined;
}
