import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

/** @param {string} code @returns {string[]} the provisions of whatever it may call on tenv */
function factoriesIn(code) {
  const names = [...code.matchAll(/(?<=\.)\w+(?=\()|(?<=\btenv\.)\w+/g)].map(([name]) =>
    name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
  );
  return names.map((name) => `factory ${name}`);
}

/** The code of a built library's functions, with that of those which they call. @param {string} bundle @param {string[]} names */
function functionsOf(bundle, names) {
  const bodies = new Map(
    [...bundle.matchAll(/^(?:async )?function (\w+)[^]*?^}/gm)].map(([body, name]) => [name, body]),
  );
  const reached = new Set(names);
  for (const name of reached) for (const word of bodies.get(name)?.match(/\w+(?=\()/g) ?? []) reached.add(word);
  return [...reached].map((name) => bodies.get(name) ?? '').join('\n');
}

/**
 * What a test's text shows it to use. A name that it computes is not found.
 * @param {string} file
 * @param {Map<string, import('./catalog.js').Package>} catalog
 * @returns {string[]} provisions, and `package NAME` for each import
 */
export function sourceNeeds(file, catalog) {
  const code = readFileSync(file, 'utf8');
  const imported = [...code.matchAll(/(?<=\b(?:from|import)[\s(]*['"])@cellrig\/[\w-]+/g)].flatMap(
    ([name]) => catalog.get(name) ?? [],
  );
  // startGsmNetwork() calls tenv.hlr() for the test.
  const borrowed = imported.flatMap(({ dir, manifest }) => {
    const entry = manifest.exports?.['.']?.default;
    return entry ? functionsOf(readFileSync(join(dir, entry), 'utf8'), code.match(/\w+/g) ?? []) : [];
  });
  return [
    `runtime ${extname(file)}`,
    ...imported.map(({ name }) => `package ${name}`),
    ...[code, ...borrowed].flatMap(factoriesIn),
    ...(/\bRemote(NetNS)?(Process|Host)\(/.test(code) ? ['driver host ssh'] : []),
  ];
}
