import * as core from '@cellrig/core';
import { labFiles, readConf } from './lab-files.js';
import { sourceNeeds } from './source-needs.js';

/** The built-in kinds of driver, for the key that names a type and the type of an entry without one. */
const KINDS = Object.values(core).filter(
  (value) => value?.constructor === Object && 'name' in value && 'schema' in value,
);

/** The drivers that a tree names, at any depth: a station has power supplies, and an eNodeB a run node. @returns {string[]} */
function driversIn(tree, key = '') {
  if (Array.isArray(tree)) return tree.flatMap((item) => driversIn(item, key));
  if (tree?.constructor !== Object) return [];
  const kinds = [{ name: key, typeKey: 'type' }, ...KINDS.filter(({ typeKey = 'type' }) => typeKey !== 'type')];
  return [
    ...kinds.flatMap(({ name, typeKey }) => (typeKey in tree ? `driver ${name} ${tree[typeKey]}` : [])),
    ...Object.entries(tree).flatMap(([inner, item]) => driversIn(item, inner)),
  ];
}

function resourceNeeds(resources) {
  const classes = Object.entries(resources ?? {}).flatMap(([name, entries]) => {
    const { defaultType } = KINDS.find((kind) => kind.name === name) ?? {};
    const untyped = [entries].flat().some((entry) => entry?.type === undefined);
    return [`definition ${name}`, ...(defaultType && untyped ? [`driver ${name} ${defaultType}`] : [])];
  });
  return [...classes, ...driversIn(resources)];
}

/** A suite's or scenario's `resources` ask only for what resources.conf has. */
function confNeeds(conf) {
  const sections = Object.keys(conf?.config ?? {}).map((name) => `section ${name}`);
  return [...sections, ...driversIn(conf?.config), ...driversIn(conf?.modifiers)];
}

/** `driver core5g *` asks for any driver of that kind. */
const serves = (offer, want) => offer === want || offer.replace(/\S+$/, '*') === want;

/** @returns {[provision: string, file: string][]} */
function wantsOf(mainConf, catalog) {
  const { main, resources, defaults, confs, sources, packages } = labFiles(mainConf, catalog);
  const from = (file, provisions) => provisions.map((provision) => [provision, file]);
  const wants = [
    ...from(mainConf, [
      `store ${main.state_store?.type}`,
      ...[main.reporters ?? []].flat().map((name) => `reporter ${name}`),
      ...packages.map((name) => `package ${name}`),
    ]),
    ...from(resources, resourceNeeds(readConf(resources))),
    ...confs.flatMap((file) => from(file, confNeeds(readConf(file)))),
    ...sources.flatMap((file) => from(file, sourceNeeds(file, catalog))),
  ];
  // defaults.conf is often copied whole. A type there counts only for a kind that a test makes, as with tenv.epc().
  const tree = readConf(defaults);
  const added = [...catalog.values()].flatMap(({ provides }) => provides.filter((one) => one.startsWith('kind ')));
  const kinds = [...KINDS, ...added.map((provision) => ({ name: provision.slice('kind '.length) }))];
  const byDefault = wants.flatMap(([provision, file]) => {
    const kind = kinds.find(({ name, reservable }) => !reservable && provision === `factory ${name}`);
    return kind ? from(file, [`driver ${kind.name} ${tree?.[kind.name]?.type ?? kind.defaultType ?? '*'}`]) : [];
  });
  // A command's own section there says that the lab uses the command: `serve: { port: 8470 }`.
  const commands = Object.keys(tree ?? {}).map((section) => `command ${section}`);
  return [...wants, ...byDefault, ...from(defaults, commands)];
}

/**
 * The packages that a lab's files need.
 * @param {string} mainConf
 * @param {Map<string, import('./catalog.js').Package>} catalog
 * @returns {{ needed: Map<string, string>, open: string[] }} each package with a reason, and the choices left to the user
 */
export function labNeeds(mainConf, catalog) {
  const wants = [...new Map(wantsOf(mainConf, catalog))].map(([provision, file]) => ({
    provision,
    reason: `${provision}, in ${file}`,
    providers: [...catalog.values()]
      .filter(
        ({ name, provides }) => provision === `package ${name}` || provides.some((offer) => serves(offer, provision)),
      )
      .map(({ name }) => name),
  }));
  const needed = new Map(
    wants.filter(({ providers }) => providers.length === 1).map(({ providers, reason }) => [providers[0], reason]),
  );
  const open = wants
    .filter(({ providers }) => providers.length > 1 && !providers.some((name) => needed.has(name)))
    .map(({ reason, providers }) => `${reason}, takes one of ${providers.join(', ')}`);
  return { needed, open };
}
