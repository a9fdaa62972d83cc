import { SetupError } from '../setup/commands.js';
import { manifestOf, packageDirs } from '../build/packages.js';

/**
 * @typedef {object} Package
 * @property {string} name
 * @property {string} dir
 * @property {string[]} provides what a plugin offers, in the words of its `cellrig.provides`
 * @property {string[]} requires the packages that it cannot do without
 * @property {any} manifest
 */

/** @returns {Map<string, Package>} this repository's packages, by name */
export function readCatalog() {
  return new Map(
    packageDirs().map((dir) => {
      const manifest = manifestOf(dir);
      const { name, cellrig, dependencies, peerDependencies, peerDependenciesMeta } = manifest;
      const peers = Object.keys(peerDependencies ?? {}).filter((peer) => !peerDependenciesMeta?.[peer]?.optional);
      const requires = [...Object.keys(dependencies ?? {}), ...peers];
      return [name, { name, dir, provides: cellrig?.provides ?? [], requires, manifest }];
    }),
  );
}

/** @param {string} name */
export const shortName = (name) => name.replace(/^@cellrig\//, '');

/** @param {Map<string, Package>} catalog @param {string} word a name with or without its scope */
export function fullName(catalog, word) {
  const found = [...catalog.keys()].find((name) => shortName(name) === shortName(word));
  if (found !== undefined) return found;
  throw new SetupError(
    `there is no package "${word}". There are: ${[...catalog.keys()].map(shortName).sort().join(', ')}`,
  );
}

/** @param {Map<string, Package>} catalog @param {string[]} names @returns {Package[]} with all of ours that they require */
export function withRequired(catalog, names) {
  const all = new Set(names);
  for (const name of all) for (const required of catalog.get(name)?.requires ?? []) all.add(required);
  return [...all].sort().flatMap((name) => catalog.get(name) ?? []);
}
