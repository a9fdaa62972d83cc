import type { z } from 'zod';
import type { Logger } from '../base/logger.js';
import type { ConfigSection, Fragment } from '../interfaces/definitions.js';
import type { LabView } from '../interfaces/lab-view.js';
import type { Lab } from '../lab/lab.js';
import { openStore } from '../lab/store.js';
import { shown, toData } from '../tree/tree.js';
import { resolveSection } from './settings.js';
import { surveyOf } from './survey.js';

export function viewOf(lab: Lab, log: Logger): LabView {
  const { dir, stateDir, trialDir } = lab.main;
  return {
    dir,
    stateDir,
    trialDir,
    config: <Schema extends Fragment>(section: ConfigSection<Schema>) =>
      resolveSection(lab, section) as z.output<Schema>,
    inventory: () =>
      Object.fromEntries(
        [...lab.pool.entries].map(([name, all]) => [name, all.map(({ tree }) => toData(tree, shown))]),
      ),
    openStore: () => openStore(lab, log),
    survey: async (store) => surveyOf(lab, await store.list()),
  };
}
