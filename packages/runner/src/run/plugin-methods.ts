import type { Factories, LiteralMapping, Loader } from '@cellrig/core';
import { chooseFactory, factoriesSection, namesOfSort, sectionTree, type TenvMethod } from '@cellrig/core/internal';
import type { TestContext } from '../context/test-context.js';

const camelCase = (name: string): string => name.replace(/[-_](.)/g, (_, letter: string) => letter.toUpperCase());

/** A method for each resource class, counter, method and factory. A plugin is imported when the test calls on it. */
export async function pluginMethods(context: TestContext): Promise<Factories> {
  const { lab } = context;
  const { registry } = lab;
  const { catalog } = registry;

  // `load` is for runtimes that map keyword arguments onto the parameters of the function behind.
  const bound = (method: TenvMethod): object =>
    Object.assign((...args: unknown[]) => method(context, ...args), {
      load: () => Promise.resolve({ default: method }),
    });
  const factory = (name: string): object => {
    const choose = (): Loader<TenvMethod> =>
      chooseFactory(registry, name, sectionTree(lab, factoriesSection, context.mergedConfig));
    const load: Loader<TenvMethod> = () =>
      context.waits.budget.inRealTime(registry.settle(choose).then((loader) => loader()));
    return Object.assign(async (...args: unknown[]) => (await load()).default(context, ...args), { load });
  };
  const methods = await registry.settle(() =>
    [...registry.methods.names(), ...catalog.names('method')].flatMap((name) => {
      const method = registry.methods.get(name);
      return method ? [[name, bound(method)] as const] : [];
    }),
  );

  const classes = [...registry.resourceClasses.map(({ name }) => name), ...catalog.names('resource')];
  const counters = [...registry.counters.names(), ...catalog.names('counter')];
  // The later of two with one name wins. A factory that is known and not installed says what to install.
  return Object.fromEntries([
    ...namesOfSort('factory', Object.values(catalog.known).flat()).map((name) => [name, factory(name)]),
    ...counters.map((name) => [camelCase(name), (count?: number) => context.next(name, count)]),
    ...classes.map((name) => [
      camelCase(name),
      (specifics?: LiteralMapping) => context.equipment.take(name, specifics),
    ]),
    ...methods,
    ...[...registry.factories.names(), ...catalog.names('factory')].map((name) => [name, factory(name)]),
  ]) as Factories;
}
