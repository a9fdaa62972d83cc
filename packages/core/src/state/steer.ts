// A store hands out the first entries that are free. A claim that cares which it gets asks for fewer.
import type { Candidates } from '../matching/matching.js';
import { Pool } from './pool.js';
import type { Reservations } from './reservation.js';
import type { Claim, ClassClaim } from './state-store.js';
import { Supply, without } from './supply.js';
import { isOffline } from './trouble.js';
import { fits } from './turn.js';

export interface Course {
  /** The holds whose equipment the claim may use. */
  readonly within?: readonly string[];
  /** The hold whose equipment it takes wherever that fits. */
  readonly onto?: string;
  /** It would rather wait for another run than take a device that has had trouble. */
  readonly isWary?: boolean;
}

/** A hold's id, and those of the records that would keep its owner off the offline devices in it. */
export function accessTo(holdId: string, reservations: Reservations): string[] {
  const held = reservations.find(({ id }) => id === holdId)?.holds ?? [];
  const records = reservations.filter(
    (record) => isOffline(record) && record.holds.some(({ hash }) => held.some((entry) => entry.hash === hash)),
  );
  return [holdId, ...records.map(({ id }) => id)];
}

/** Narrows a claim, but never so far that it needs what is offline or in somebody else's hold. */
export function steered(claim: Claim, reservations: Reservations, course: Course): Claim {
  if (course.onto === undefined && !course.isWary) return claim;
  const holds = reservations.filter(({ kind }) => kind === 'hold');
  const classes = Object.entries(claim.classes).map(([name, claimed]): [string, ClassClaim] => [
    name,
    { ...claimed, requests: narrowed(claimed.requests, Pool.of(name, claimed), holds, course) },
  ]);
  return { ...claim, classes: Object.fromEntries(classes) };
}

function narrowed(requests: Candidates, pool: Pool, holds: Reservations, { within, onto, isWary }: Course): Candidates {
  const supply = new Supply(pool, holds);
  const adopt = (fewer: Candidates): void => {
    if (fits(without(fewer, supply.barred(within)))) requests = fewer;
  };
  const own = pool.holders(holds.filter(({ id }) => id === onto));
  for (const [place, candidates] of requests.entries()) {
    const held = candidates.filter((index) => own.has(index));
    if (held.length > 0) adopt(requests.with(place, held));
  }
  if (isWary) for (const doubted of supply.lastChoices) adopt(without(requests, new Set([doubted])));
  return requests;
}
