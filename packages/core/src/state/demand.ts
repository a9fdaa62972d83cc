import { assign, type Candidates, type Shortage } from '../matching/matching.js';
import { Pool } from './pool.js';
import { describeOwner, type HeldEntry, type Reservation, type Want } from './reservation.js';
import type { Claim, Lease } from './state-store.js';

export interface Grant {
  readonly picks: Lease['picks'];
  readonly holds: readonly HeldEntry[];
}

export interface Refusal {
  /** Who has what the claim needs, as a sentence. */
  readonly obstacle: string;
}

const MOST_NAMED = 6;

/**
 * A claim, and the rule for when its turn has come: it may take whatever delays nobody who came earlier.
 *
 * Each earlier waiter keeps as many of its requests covered by free entries as it can. Those requests are matched
 * together with the claim's, so a waiter that would take any modem keeps one, but no particular one. What a waiter has
 * covered therefore never shrinks, and nobody starves.
 */
export class Demand {
  readonly #classes: readonly { pool: Pool; requests: Candidates }[];

  constructor(claim: Claim) {
    this.#classes = Object.entries(claim.classes)
      .filter(([, { requests }]) => requests.length > 0)
      .map(([name, claimed]) => ({ pool: new Pool(name, claimed), requests: claimed.requests }));
  }

  get isEmpty(): boolean {
    return this.#classes.length === 0;
  }

  wants(): Want[] {
    return this.#classes.flatMap(({ pool, requests }) => pool.wantsOf(requests));
  }

  /** A claim whose `id` is not among the reservations stands at the end of the queue. */
  decide(id: string, reservations: readonly Reservation[]): Grant | Refusal {
    const place = reservations.findIndex((reservation) => reservation.id === id);
    const ahead = reservations
      .slice(0, place < 0 ? undefined : place)
      .filter(({ wants, revokedBy }) => wants.length > 0 && revokedBy === undefined);
    const classes = this.#classes.map((claimed) => ({ ...claimed, holders: claimed.pool.holders(reservations) }));

    const taken = classes.flatMap(({ pool, requests, holders }) => {
      const assignment = assign(without(requests, holders));
      return 'shortage' in assignment ? describeHolders(pool, requests, assignment.shortage, holders) : [];
    });
    if (taken.length > 0) return { obstacle: abridge(taken) };

    const picks: Record<string, readonly number[]> = {};
    for (const { pool, requests, holders } of classes) {
      const outcome = pickBehind(ahead, pool, without(requests, holders), holders);
      if ('obstacle' in outcome) return outcome;
      picks[pool.name] = outcome.picks;
    }
    return { picks, holds: classes.flatMap(({ pool }) => pool.at(picks[pool.name] ?? [])) };
  }
}

function without(requests: Candidates, entries: { has(index: number): boolean; size: number }): Candidates {
  return entries.size === 0 ? requests : requests.map((list) => list.filter((index) => !entries.has(index)));
}

function pickBehind(
  ahead: readonly Reservation[],
  pool: Pool,
  requests: Candidates,
  holders: ReadonlyMap<number, Reservation>,
): { picks: readonly number[] } | Refusal {
  let covered: Candidates = [];
  let picks = pickBeside(covered, pool, requests) ?? [];
  for (const waiter of ahead) {
    const more = cover(covered, without(pool.requestsOf(waiter), holders));
    if (more.length === covered.length) continue;
    covered = more;
    const next = pickBeside(covered, pool, requests);
    if (!next) return { obstacle: `${describeOwner(waiter)} is ahead in the queue for ${pool.name}` };
    picks = next;
  }
  return { picks };
}

/** Adds to `covered` as many of the requests as can be served together with it. */
function cover(covered: Candidates, requests: Candidates): Candidates {
  const all = [...covered, ...requests.filter((list) => list.length > 0)];
  for (let outcome = assign(all); 'shortage' in outcome; outcome = assign(all)) {
    all.splice(Math.max(...outcome.shortage.requests), 1);
  }
  return all;
}

function pickBeside(covered: Candidates, pool: Pool, requests: Candidates): readonly number[] | undefined {
  const assignment = assign([...requests, ...covered]);
  if ('shortage' in assignment) return undefined;
  const picks = assignment.picks.slice(0, requests.length);
  // Taking a device takes all of its descriptions, which the matching knows nothing of.
  const aliases = pool.at(picks).map((entry) => pool.aliasesOf(entry));
  if ('picks' in assign(without(covered, new Set([...picks, ...aliases.flat()])))) return picks;
  const kept = assignment.picks.slice(requests.length);
  const clashing = picks.filter((_, request) => aliases[request]?.some((alias) => kept.includes(alias)));
  return pickBeside(covered, pool, without(requests, new Set(clashing)));
}

function describeHolders(
  pool: Pool,
  requests: Candidates,
  shortage: Shortage,
  holders: ReadonlyMap<number, Reservation>,
): string[] {
  const entriesOf = new Map<Reservation, number[]>();
  for (const index of new Set(shortage.requests.flatMap((request) => requests[request] ?? []))) {
    const holder = holders.get(index);
    if (holder) entriesOf.set(holder, [...(entriesOf.get(holder) ?? []), index]);
  }
  if (entriesOf.size === 0) return [`the lab has too few of ${pool.name}`];
  return [...entriesOf].map(([holder, indices]) => {
    const labels = pool.at(indices).map(({ label }) => label);
    return `${describeOwner(holder)} holds ${pool.name} ${abridge(labels, ', ')}`;
  });
}

function abridge(parts: readonly string[], separator = '; '): string {
  const rest = parts.length - MOST_NAMED;
  return parts.slice(0, MOST_NAMED).join(separator) + (rest > 0 ? ` and ${rest} more` : '');
}
