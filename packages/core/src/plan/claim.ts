import type { Lab } from '../lab/lab.js';
import type { Claim, ClassClaim } from '../state/state-store.js';
import { toData } from '../tree/tree.js';
import { assign } from '../matching/matching.js';
import type { Plan } from './plan.js';

/** What a plan asks of the state store. */
export function claimOf(lab: Lab, { combination, allocations }: Plan): Claim {
  const classes = [...allocations].map(([className, { candidates }]): [string, ClassClaim] => [
    className,
    {
      entries: (lab.pool.entries.get(className) ?? []).map(({ tree }) => ({ data: toData(tree) })),
      requests: candidates,
      identityKeys: lab.registry.resourceClass(className).resourceClass?.identity ?? [],
    },
  ]);
  return { name: combination, classes: Object.fromEntries(classes) };
}

/** Whether an idle lab could serve all of these plans at once. */
export function fitTogether(plans: readonly Plan[]): boolean {
  const classNames = new Set(plans.flatMap(({ allocations }) => [...allocations.keys()]));
  return [...classNames].every(
    (className) => 'picks' in assign(plans.flatMap(({ allocations }) => allocations.get(className)?.candidates ?? [])),
  );
}
