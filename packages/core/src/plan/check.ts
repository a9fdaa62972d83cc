import { existsSync } from 'node:fs';
import { CellrigError } from '../base/errors.js';
import { Faults } from '../base/faults.js';
import { isFile } from '../files/text.js';
import { planCombination, checkSettings } from './plan.js';
import { resolveSettings, sectionTree } from './settings.js';
import { validate } from '../schema/validate.js';
import { displayPath } from '../base/origin.js';
import { at, textAt } from '../tree/tree.js';
import { readCombinations } from '../lab/combinations.js';
import type { Lab } from '../lab/lab.js';
import { chosenReporters } from '../lab/reporters.js';
import { factoriesSection } from '../plugin/built-in.js';
import { chooseFactory } from '../plugin/factory-choice.js';
import { checkChoices } from './choices.js';
import { chosenStore } from '../lab/store.js';

export interface Verdict {
  readonly faults: readonly CellrigError[];
  readonly warnings: readonly string[];
}

/** Reads every file of a lab. `faults` holds what loading it has found already. */
export function checkLab(lab: Lab, faults: Faults): Verdict {
  // An inventory with faulty parts left out would show lacks that are not real.
  const inventoryIsWhole = faults.all.length === 0;
  const faultyFiles = new Set(faults.all.map(({ origin }) => origin?.file));
  for (const conflict of lab.registry.conflicts()) faults.add(conflict);
  faults.attempt(() => chosenStore(lab));
  faults.attempt(() => chosenReporters(lab));
  checkChoices(lab, undefined, faults);
  for (const [className, entries] of faultyFiles.has(lab.main.resourcesFile) ? [] : lab.pool.entries) {
    for (const { tree } of entries)
      faults.attempt(() => resolveSettings(lab, lab.registry.resourceClass(className), tree));
  }

  // A lab may keep suites and scenarios for equipment that it does not have, as long as it does not run them.
  const library = new Faults();
  const suites = lab.suites.names().flatMap((name) => library.attempt(() => lab.suites.get(name)) ?? []);
  const hollow = suites
    .filter(({ tests }) => tests.length === 0)
    .map(({ dir }) => `${displayPath(dir)}: this suite has no tests`);
  for (const name of lab.scenarios.names()) library.attempt(() => lab.scenarios.check(name));
  const dormant = library.all.filter(({ code }) => code === 'no-driver');
  for (const fault of library.all) if (fault.code !== 'no-driver') faults.add(fault);

  const { defaultSuitesFile } = lab.main;
  const listed = isFile(defaultSuitesFile) ? faults.attempt(() => readCombinations(defaultSuitesFile)) : [];
  for (const combination of listed ?? []) {
    const found = new Faults();
    found.attempt(() => checkSettings(lab, planCombination(lab, combination)));
    for (const fault of found.all) if (inventoryIsWhole || fault.code === 'not-found') faults.add(fault);
  }

  const warnings = [
    ...missingPaths(lab),
    ...idleKeys(lab),
    ...lab.unusedDefaults,
    ...unchosenFactories(lab),
    ...hollow,
    ...dormant.map(({ message }) => message),
  ];
  return { faults: faults.all, warnings };
}

/** An entry may have the keys of any driver of its class, since scenarios can choose by them. */
function idleKeys({ pool, registry }: Lab): string[] {
  return [...pool.entries].flatMap(([className, entries]) => {
    const kind = registry.resourceClass(className);
    return entries.flatMap(({ traits }) => {
      const unread = new Faults();
      validate(traits, kind.shapeOfSettings(traits), [className], { faults: new Faults(), unknownKeys: unread });
      const remark = `this key has no effect on a ${className} of type ${textAt(traits, kind.typeKey) ?? ''}`;
      return unread.all.map(({ origin }) => new CellrigError('invalid', remark, { origin }).message);
    });
  });
}

/** No fault, since a scenario may choose. */
function unchosenFactories(lab: Lab): string[] {
  const found = new Faults();
  const choices = sectionTree(lab, factoriesSection);
  for (const name of lab.registry.factories.names()) found.attempt(() => chooseFactory(lab.registry, name, choices));
  return found.all.filter(({ code }) => code === 'conflict').map(({ message }) => message);
}

function missingPaths({ main }: Lab): string[] {
  const paths = {
    suites_dir: main.suitesDirs,
    scenarios_dir: main.scenariosDirs,
    default_suites_conf_path: [main.defaultSuitesFile],
    defaults_conf_path: [main.defaultsFile],
  };
  return Object.entries(paths).flatMap(([key, list]) => {
    const origin = at(main.tree, key)?.origin;
    const missing = origin ? list.filter((path) => !existsSync(path)) : [];
    return missing.map(
      (path) => new CellrigError('not-found', `${displayPath(path)} does not exist`, { origin }).message,
    );
  });
}
