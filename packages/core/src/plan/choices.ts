import { CellrigError } from '../base/errors.js';
import type { Faults } from '../base/faults.js';
import { didYouMean } from '../base/suggest.js';
import { lacksDriver } from '../lab/demands.js';
import type { Lab } from '../lab/lab.js';
import { factoriesSection } from '../plugin/built-in.js';
import { chooseFactory, foldName } from '../plugin/factory-choice.js';
import { overlay } from '../tree/merge.js';
import { mappingAt, type Mapping } from '../tree/tree.js';
import { sectionTree } from './settings.js';

/**
 * Checks the choices that no reservation makes: the drivers of kinds such as `epc`, and the factories. Without a
 * combination's `config`, those of defaults.conf.
 */
export function checkChoices(lab: Lab, config: Mapping | undefined, faults: Faults): void {
  const { registry } = lab;
  for (const kind of registry.kinds.filter(({ resourceClass }) => !resourceClass)) {
    const { configSection = '', defaultsSection = '' } = kind.definition;
    const [usual, own] = [mappingAt(lab.defaults, defaultsSection), mappingAt(config, configSection)];
    // Nothing says that a combination which leaves the section alone uses the kind at all.
    if (usual && (own || !config)) lacksDriver(kind, overlay(usual, own), faults);
  }

  const choices = sectionTree(lab, factoriesSection, config);
  for (const [key, { keyOrigin: origin }] of choices.entries) {
    const names = [...registry.factories.names(), ...registry.catalog.names('factory')];
    const name = names.find((known) => foldName(known) === foldName(key));
    if (name !== undefined) faults.attempt(() => chooseFactory(registry, name, choices));
    else
      faults.add(
        new CellrigError('no-driver', `no installed plugin has tenv.${key}().${didYouMean(key, names)}`, { origin }),
      );
  }
}
