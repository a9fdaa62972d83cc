import { resolve } from 'node:path';
import { CellrigError } from '../base/errors.js';
import { isFile, readText } from '../files/text.js';
import { parseYaml } from '../files/yaml.js';
import { displayPath, type Origin } from '../base/origin.js';
import type { MainConf } from './main-conf.js';

/** `suite:scenario+scenario`, and where it was listed. */
export interface Combination {
  readonly name: string;
  readonly origin?: Origin;
}

export function parseCombination(name: string): { suite: string; scenarios: string[] } {
  const [, suite = '', list = ''] = /^([^:]*):?([^]*)$/.exec(name) ?? [];
  const scenarios = list === '' ? [] : splitScenarios(list);
  if (suite === '' || suite.includes('+') || scenarios.includes('')) {
    throw new CellrigError('invalid', `${JSON.stringify(name)} does not have the form suite:scenario+scenario`);
  }
  return { suite, scenarios };
}

/** Splits at each `+` that no backslash escapes. The escapes stay, for `splitParameters` to read. */
function splitScenarios(list: string): string[] {
  const names = [''];
  for (const [token] of list.matchAll(/\\[\\+]|[^]/g)) names.push(token === '+' ? '' : `${names.pop() ?? ''}${token}`);
  return names;
}

/** default-suites.conf, or a file like it. */
export function readCombinations(file: string): Combination[] {
  const tree = parseYaml(readText(file), file);
  const items = tree?.kind === 'list' ? tree.items : tree ? [tree] : [];
  return items.map((item) => {
    const { origin } = item;
    if (item.kind === 'scalar') return { name: item.text, origin };
    throw new CellrigError('invalid', 'expected "- suite:scenario+scenario", with no space after the colon', {
      origin,
    });
  });
}

/** What `-s` and `-S` ask for; without either, default-suites.conf. */
export function chooseCombinations(main: MainConf, names: readonly string[], files: readonly string[]): Combination[] {
  const listed = files.length + names.length === 0 ? [main.defaultSuitesFile].filter(isFile) : files;
  const chosen = [
    ...names.map((name) => ({ name })),
    ...listed.flatMap((file) => readCombinations(resolve(main.dir, file))),
  ];
  if (chosen.length > 0) return chosen;
  const where = displayPath(resolve(main.dir, files[0] ?? main.defaultSuitesFile));
  throw new CellrigError('not-found', `nothing to run: name a suite with -s, or list some in ${where}`);
}
