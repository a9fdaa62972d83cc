import type { CurrentLab } from '../lab/current-lab.js';
import type { Lab } from '../lab/lab.js';
import type { Claim } from '../state/state-store.js';
import { claimOf } from './claim.js';
import { allocationsOf, checkSettings, type Plan } from './plan.js';

/** A plan on one version of a lab, and what it asks of the store. */
export interface Bid {
  readonly lab: Lab;
  readonly plan: Plan;
  readonly claim: Claim;
}

export function bidOf(lab: Lab, plan: Plan): Bid {
  return { lab, plan, claim: claimOf(lab, plan) };
}

/** The bid for the lab as it is now, which is the same one until that changes. Rejects if it can serve the plan no more. */
export async function renewed(bid: Bid, current: CurrentLab): Promise<Bid> {
  const lab = await current.get();
  if (lab === bid.lab) return bid;
  return lab.registry.settle(() => {
    const plan = { ...bid.plan, allocations: allocationsOf(lab, bid.plan.resources, bid.plan.combination) };
    checkSettings(lab, plan);
    return bidOf(lab, plan);
  });
}
