type Setting = string | number | boolean | Group | readonly Group[] | readonly number[];
export interface Group {
  readonly [name: string]: Setting | undefined;
}

/** The syntax of libconfig, which srsENB's cell files use. A number with a fraction is its float, any other its int. */
export function formatLibconfig(group: Group, indent = ''): string {
  return Object.entries(group)
    .flatMap(([name, value]) => (value === undefined ? [] : `${indent}${name} = ${format(value, indent)};\n`))
    .join('');
}

const isList = (value: Setting): value is readonly Group[] | readonly number[] => Array.isArray(value);

function format(value: Setting, indent: string): string {
  if (typeof value !== 'object') return JSON.stringify(value);
  const inner = `${indent}  `;
  if (!isList(value)) return `{\n${formatLibconfig(value, inner)}${indent}}`;
  const items = value.map((item) => format(item, inner));
  if (typeof value[0] === 'number') return `[${items.join(', ')}]`;
  return items.length === 0 ? '()' : `(\n${inner}${items.join(`,\n${inner}`)}\n${indent})`;
}
