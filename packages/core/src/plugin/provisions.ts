import type { Driver, DriverKind, Plugin } from '../interfaces/definitions.js';

/**
 * One thing that a plugin offers, in words: `driver bts nanobts`, `factory hlr`, `ladder`. A package lists its own
 * under `cellrig.provides`, and is then imported only when one of them is wanted.
 */
export type Provision = string;

export function defaultsSectionOf(driver: Driver): string {
  return driver.defaultsSection ?? driver.type.replaceAll('-', '_');
}

export function provisionsOf(plugin: Plugin): Provision[] {
  const { drivers = [], resourceClasses = [], kinds = [], config = [], stateStores = [], runtimes = [] } = plugin;
  const each = (sort: string, names: readonly (string | undefined)[]): Provision[] =>
    names.flatMap((name) => (name === undefined ? [] : `${sort} ${name}`));
  const keys = (sort: string, record: object = {}): Provision[] => each(sort, Object.keys(record));
  const ofKind = (kind: DriverKind): Provision[] => [
    `${'reservable' in kind ? 'resource' : 'kind'} ${kind.name}`,
    ...each('section', [kind.configSection, kind.defaultsSection]),
  ];
  const ofDriver = (driver: Driver): Provision[] => [
    ...each(`driver ${driver.kind.name}`, [driver.type, ...(driver.aliases ?? [])]),
    ...each('section', [defaultsSectionOf(driver), ...(driver.nestedSections ?? [])]),
    ...ofKind(driver.kind),
  ];
  const provisions = [
    ...[...resourceClasses, ...kinds].flatMap((kind) => [`definition ${kind.name}`, ...ofKind(kind)]),
    ...drivers.flatMap(ofDriver),
    ...config.map(({ name }) => `section ${name}`),
    ...stateStores.map(({ type }) => `store ${type}`),
    ...runtimes.flatMap(({ extensions }) => each('runtime', extensions)),
    ...Object.entries(plugin.choices ?? {}).flatMap(([type, values]) => each(`choice ${type}`, values)),
    ...keys('type', plugin.valueTypes),
    ...keys('counter', plugin.counters),
    ...keys('factory', plugin.factories),
    ...keys('method', plugin.methods),
    ...keys('conformance', plugin.conformance),
    ...keys('reporter', plugin.reporters),
    ...keys('command', plugin.commands),
    ...(['archives', 'checks', 'demo', 'demoEquipment', 'ladder'] as const).filter((part) => plugin[part]),
  ];
  return [...new Set(provisions)].sort();
}

/** What follows `sort` in each provision that begins with it. */
export function namesOfSort(sort: string, provisions: Iterable<Provision>): string[] {
  return [...provisions].flatMap((provision) =>
    provision.startsWith(`${sort} `) ? provision.slice(sort.length + 1) : [],
  );
}
