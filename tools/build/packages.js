import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} dir */
export const manifestOf = (dir) => JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));

/** @returns {string[]} the directory of every package and plugin */
export const packageDirs = () =>
  ['packages', 'plugins']
    .flatMap((group) => readdirSync(join(ROOT, group)).map((name) => join(ROOT, group, name)))
    .filter((dir) => existsSync(join(dir, 'package.json')));

/** @returns {string[]} those that are plugins, wherever they lie */
export const pluginDirs = () => packageDirs().filter((dir) => manifestOf(dir).cellrig);

/** @returns {Record<string, string[]>} by name, what each plugin provides */
export const knownPackages = () =>
  Object.fromEntries(
    pluginDirs()
      .map(manifestOf)
      .map(({ name, cellrig }) => [name, cellrig.provides ?? []]),
  );
