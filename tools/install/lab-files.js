// A lab's files, read without any plugin: none is installed yet, and `cellrig check` judges them afterwards.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { SetupError } from '../setup/commands.js';

/** @param {string} file @returns {any} its tree, with keys in lower case; undefined if there is no such file */
export function readConf(file) {
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8').replace(/\$\{(param\d+)\}/g, '$1');
  const document = parseDocument(text, { version: '1.1', uniqueKeys: false });
  const [error] = document.errors;
  if (error)
    throw new SetupError(`${file}:${error.linePos?.[0].line ?? 1}: ${error.message.replace(/ at line [^]*/, '')}`);
  const lowered = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase(), item]))
      : value;
  return document.toJS({ reviver: lowered, maxAliasCount: 10_000 }) ?? undefined;
}

/** @param {string} dir @returns {string[]} */
function filesUnder(dir) {
  const names = existsSync(dir)
    ? readdirSync(dir).filter((name) => !/^(\.|node_modules$|__pycache__$)/.test(name))
    : [];
  return names.flatMap((name) => {
    const path = join(dir, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isDirectory() ? filesUnder(path) : stats?.isFile() ? [path] : [];
  });
}

/**
 * @param {string} mainConf
 * @param {Map<string, import('./catalog.js').Package>} catalog
 * @returns the files that say what the lab uses, and the packages that main.conf takes suites or scenarios from
 */
export function labFiles(mainConf, catalog) {
  const main = readConf(mainConf) ?? {};
  const path = (key, fallback) => resolve(dirname(mainConf), String(main[key] ?? fallback));
  const defaults = [readConf(path('default_suites_conf_path', 'default-suites.conf')) ?? []].flat();
  const named = new Set(
    defaults.flatMap((combination) => String(combination).split(/[:+]/)).map((name) => name.replace(/@.*|\.conf$/, '')),
  );
  const packages = new Set();

  /** @param {'suites' | 'scenarios'} what */
  const filesOf = (what) =>
    [main[`${what}_dir`] ?? what].flat().flatMap((item) => {
      const name = /^npm:(.+)/.exec(item)?.[1];
      if (name === undefined) return filesUnder(resolve(dirname(mainConf), String(item)));
      const found = catalog.get(name);
      if (!found) return [];
      packages.add(name);
      // A package has suites for every kind of equipment. Only those that the lab runs count.
      const dir = join(found.dir, found.manifest.directories?.[what] ?? what);
      return filesUnder(dir).filter((file) => named.has(file.slice(dir.length + 1).replace(/[/@].*|\.conf$/, '')));
    });

  const files = [...filesOf('suites'), ...filesOf('scenarios')];
  return {
    main,
    resources: path('resource_conf_path', 'resources.conf'),
    defaults: path('defaults_conf_path', 'defaults.conf'),
    confs: files.filter((file) => file.endsWith('.conf')),
    sources: files.filter((file) => /\.([cm]?[jt]s|py)$/.test(file)),
    packages: [...packages],
  };
}
