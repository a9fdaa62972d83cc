import { labelOf } from '../lab/pool.js';
import { unmet, type Fact } from '../tree/match.js';
import { formatLine } from '../base/origin.js';
import { at, formatPath, formatTree, type Mapping } from '../tree/tree.js';
import type { Shortage } from '../matching/matching.js';

const LISTED = 8;
const NEAREST = 3;

/** Why requests of one class cannot be served. Follows the combination's name: `voice needs 3 modems with …`. */
export function explainShortage(
  className: string,
  shortage: Shortage,
  requests: readonly Mapping[],
  entries: readonly Mapping[],
): string {
  const byDemand = new Map<string, { readonly request: Mapping; readonly positions: number[] }>();
  const competing = new Set(shortage.requests);
  // The search stops at the first request too many; its equals behind it are just as short.
  const demands = requests.map(describe);
  const short = new Set(demands.filter((_, position) => competing.has(position)));
  requests.forEach((request, position) => {
    const demand = demands[position] ?? '';
    if (!short.has(demand)) return;
    const group = byDemand.get(demand) ?? { request, positions: [] };
    group.positions.push(position);
    byDemand.set(demand, group);
  });

  const contested = new Set(shortage.entries);
  const names = entries.filter((_, index) => contested.has(index)).map(labelOf);
  const stock = names.length === 0 ? 'none' : `${names.length}: ${abridged(names).join(', ')}`;
  const groups = [...byDemand];
  const total = groups.reduce((sum, [, { positions }]) => sum + positions.length, 0);
  const [only] = groups;
  if (only && groups.length === 1) {
    const others = entries.filter((_, index) => !contested.has(index));
    const head = `needs ${counted(total, className)}${only[0]}, and the lab has ${stock}`;
    return [head, ...nearMisses(only[1].request, others)].join('\n');
  }
  const lines = groups.map(
    ([demand, { request, positions }]) =>
      `${className}[${abridged(positions.map(String)).join(', ')}]${demand || ' of any kind'} (${formatLine(request.origin)})`,
  );
  const head = `has ${total} requests for ${className} that compete for the same entries, and the lab has ${stock}`;
  return [head, ...abridged(lines).map((line) => `  ${line}`)].join('\n');
}

function describe(request: Mapping): string {
  const demands = [...request.entries].map(([key, value]) => `${key} ${formatTree(value)}`);
  return demands.length > 0 ? ` with ${demands.join(' and ')}` : '';
}

/** The entries that lack the least, and what they lack. */
function nearMisses(request: Mapping, entries: readonly Mapping[]): string[] {
  return entries
    .map((entry) => ({ entry, lacks: unmet(request, entry).filter(isTelling) }))
    .sort((a, b) => a.lacks.length - b.lacks.length)
    .slice(0, NEAREST)
    .map(({ entry, lacks }) => `  ${labelOf(entry)} ${lacks.map((fact) => describeLack(fact, entry)).join(', and ')}`);
}

/** That a list or mapping is missing goes without saying when something in it is wanted. */
function isTelling({ node }: Fact): boolean {
  return node.kind === 'scalar' || (node.kind === 'list' ? node.items.length : node.entries.size) === 0;
}

function describeLack({ path, node }: Fact, entry: Mapping): string {
  const [key, wanted, actual] = [formatPath(path), formatTree(node), at(entry, ...path)];
  const source = `(${formatLine(node.origin)})`;
  if (!actual) return `has no ${key} ${source}`;
  return actual.kind === 'list'
    ? `lacks ${wanted} in ${key} ${source}`
    : `has ${key} ${formatTree(actual)}, not ${wanted} ${source}`;
}

function counted(count: number, className: string): string {
  if (count === 1 || className === 'bts') return `${count} ${className}`;
  return `${count} ${className}${className.endsWith('s') ? 'es' : 's'}`;
}

function abridged(items: readonly string[]): string[] {
  return items.length > LISTED ? [...items.slice(0, LISTED), `… ${items.length - LISTED} more`] : [...items];
}
