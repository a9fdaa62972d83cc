import { CellrigError, isCellrigError } from '../base/errors.js';
import { gathering } from '../base/faults.js';
import { parseCombination, type Combination } from '../lab/combinations.js';
import type { Demands } from '../lab/demands.js';
import type { Lab } from '../lab/lab.js';
import type { Suite } from '../lab/suites.js';
import { combine, overlay } from '../tree/merge.js';
import { itemsAt, mappingAt, type Mapping } from '../tree/tree.js';
import { allocate, type Allocation } from './allocate.js';
import { checkChoices } from './choices.js';
import { resolveSettings } from './settings.js';

/** A suite merged with its scenarios, and known to be servable on an idle lab. */
export interface Plan extends Demands {
  readonly combination: string;
  readonly suite: Suite;
  /** By class. */
  readonly allocations: ReadonlyMap<string, Allocation>;
}

export function planCombination(lab: Lab, combination: Combination | string): Plan {
  const { name, origin } = typeof combination === 'string' ? { name: combination, origin: undefined } : combination;
  try {
    return plan(lab, name);
  } catch (error) {
    // A fault in a file says where it is already; any other belongs to the line that lists the combination.
    if (!origin || !isCellrigError(error) || error.origin) throw error;
    throw new CellrigError(error.code, error.message, { origin });
  }
}

/** By class, the picked entries with the modifiers applied. Without `picks`, those of an idle lab. */
export function allocatedEntries(
  lab: Lab,
  { allocations, modifiers }: Plan,
  picks?: Readonly<Record<string, readonly number[]>>,
): Map<string, Mapping[]> {
  return new Map(
    [...allocations].map(([className, idle]) => {
      const pool = lab.pool.entries.get(className) ?? [];
      const entries = (picks?.[className] ?? idle.picks).flatMap((pick) => pool[pick]?.tree ?? []);
      return [className, entries.map((entry, index) => overlay(entry, mappingAt(modifiers, className, index)))];
    }),
  );
}

/** Asks the driver of each planned entry whether it can work with its settings. */
export function checkSettings(lab: Lab, planned: Plan): void {
  gathering((faults) => {
    for (const [className, entries] of allocatedEntries(lab, planned)) {
      const kind = lab.registry.resourceClass(className);
      for (const entry of entries) faults.attempt(() => resolveSettings(lab, kind, entry, planned.config));
    }
  });
}

export function allocationsOf(lab: Lab, resources: Mapping, combination: string): Plan['allocations'] {
  return new Map(
    [...resources.entries.keys()].map((className) => {
      const requests = itemsAt(resources, className).filter((item) => item.kind === 'mapping');
      return [className, allocate(lab.registry.resourceClass(className), requests, lab.pool, combination)];
    }),
  );
}

function plan(lab: Lab, combination: string): Plan {
  const names = parseCombination(combination);
  const suite = lab.suites.get(names.suite);
  const scenarios = names.scenarios.map((name) => lab.scenarios.get(name));
  const merged = (section: keyof Demands): Mapping => {
    try {
      return scenarios.reduce((all, scenario) => combine(all, scenario[section]), suite[section]);
    } catch (error) {
      if (!isCellrigError(error)) throw error;
      throw new CellrigError(
        error.code,
        `${combination}: ${section === 'resources' ? '' : `${section}.`}${error.message}`,
      );
    }
  };
  const demands = { resources: merged('resources'), modifiers: merged('modifiers'), config: merged('config') };
  requireTargets(demands, combination);
  gathering((faults) => checkChoices(lab, demands.config, faults));

  return { ...demands, combination, suite, allocations: allocationsOf(lab, demands.resources, combination) };
}

function requireTargets({ resources, modifiers }: Demands, combination: string): void {
  for (const className of modifiers.entries.keys()) {
    const requested = itemsAt(resources, className).length;
    for (const [index, modifier] of itemsAt(modifiers, className).entries()) {
      if (index < requested || (modifier.kind === 'mapping' && modifier.entries.size === 0)) continue;
      const message = `modifiers.${className}[${index}] has nothing to modify: ${combination} asks for ${requested} ${className}`;
      throw new CellrigError('invalid', message, { origin: modifier.origin });
    }
  }
}
