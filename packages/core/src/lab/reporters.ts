import { CellrigError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import type { Loader } from '../interfaces/definitions.js';
import type { MakeReporter } from '../interfaces/reporter.js';
import type { Lab } from './lab.js';

/** The reporters that main.conf lists, by name. */
export function chosenReporters({ main, registry }: Lab): Map<string, Loader<MakeReporter>> {
  const { reporters, catalog } = registry;
  return new Map(
    main.reporters.map(({ text: name, origin }) => {
      const load = reporters.get(name);
      if (load) return [name, load];
      const remedy = catalog.installHint(`reporter ${name}`) || didYouMean(name, reporters.names());
      throw new CellrigError('no-driver', `no installed plugin has the reporter "${name}".${remedy}`, { origin });
    }),
  );
}
