import { CellrigError } from '../base/errors.js';
import type { Loader } from '../interfaces/definitions.js';
import type { Mapping } from '../tree/tree.js';
import type { Registry, TenvMethod } from './registry.js';

/** Keys are lowered when they are read, and Python's tests know `msDriver` as `ms_driver`. */
export const foldName = (name: string): string => name.toLowerCase().replaceAll('_', '');

/** The factory behind `tenv.NAME()`. `choices` is the section `factories`, which decides where there are several. */
export function chooseFactory(registry: Registry, name: string, choices: Mapping | undefined): Loader<TenvMethod> {
  const offers = registry.factories.offers(name);
  const owners = offers.map(({ owner }) => owner).sort();
  const [, choice] = [...(choices?.entries ?? [])].findLast(([key]) => foldName(key) === foldName(name)) ?? [];
  if (choice?.kind === 'scalar') {
    const chosen = offers.find(({ owner }) => owner === choice.text);
    if (chosen) return chosen.value;
    const others = owners.length > 0 ? ` It is offered by ${owners.join(' and ')}` : '';
    const message = `no installed plugin ${choice.text} has tenv.${name}().${others}`;
    throw new CellrigError('no-driver', message, { origin: choice.origin });
  }
  const [only, second] = offers;
  if (!only) {
    const remedy = registry.catalog.installHint(`factory ${name}`);
    throw new CellrigError('no-driver', `no installed plugin has tenv.${name}().${remedy}`);
  }
  if (!second) return only.value;
  const example = `factories: {${name}: ${JSON.stringify(owners[0])}}`;
  const advice = `Choose one in defaults.conf, or under config in a scenario: ${example}`;
  throw new CellrigError('conflict', `${owners.join(' and ')} each offer tenv.${name}(). ${advice}`);
}
