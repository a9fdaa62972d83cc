// The rule for when a claim's turn has come: it may take whatever delays nobody who is ahead of it.
//
// Each waiter ahead keeps as many of its requests covered by free entries as it can. Those requests are matched together
// with the claim's, so a waiter that would take any modem keeps one, but no particular one. What a waiter has covered
// therefore never shrinks, and nobody starves.
import { assign, type Candidates } from '../matching/matching.js';
import type { Pool } from './pool.js';
import type { Reservation, Reservations } from './reservation.js';
import { without, type Supply } from './supply.js';

export type Turn = { readonly picks: readonly number[] } | { readonly behind: Reservation };

/** `requests` can be served by the free entries. They get those, or else learn whose turn it is instead. */
export function turnAfter(ahead: Reservations, supply: Supply, requests: Candidates): Turn {
  let covered: Candidates = [];
  let picks = pickBeside(covered, supply.pool, requests) ?? [];
  for (const waiter of ahead) {
    const more = cover(covered, supply.openTo(waiter));
    if (more.length === covered.length) continue;
    covered = more;
    const next = pickBeside(covered, supply.pool, requests);
    if (!next) return { behind: waiter };
    picks = next;
  }
  return { picks };
}

/** The contenders before a waiter. One that is not among them stands at the end. */
export function aheadOf(id: string, contenders: Reservations): Reservations {
  const place = contenders.findIndex((waiter) => waiter.id === id);
  return place < 0 ? contenders : contenders.slice(0, place);
}

export function fits(requests: Candidates): boolean {
  return requests.every((list) => list.length > 0) && 'picks' in assign(requests);
}

/** Adds to `covered` as many of the requests as can be served together with it. */
export function cover(covered: Candidates, requests: Candidates): Candidates {
  const all = [...covered, ...requests.filter((list) => list.length > 0)];
  if (all.length === covered.length) return covered;
  for (let outcome = assign(all); 'shortage' in outcome; outcome = assign(all)) {
    all.splice(Math.max(...outcome.shortage.requests), 1);
  }
  return all;
}

export function pickBeside(covered: Candidates, pool: Pool, requests: Candidates): readonly number[] | undefined {
  const assignment = assign([...requests, ...covered]);
  if ('shortage' in assignment) return undefined;
  const picks = assignment.picks.slice(0, requests.length);
  // Taking a device takes all of its descriptions, which the matching knows nothing of.
  const aliases = pool.at(picks).map((entry) => pool.aliasesOf(entry));
  if (aliases.every((list) => list.length === 0)) return picks;
  if ('picks' in assign(without(covered, new Set([...picks, ...aliases.flat()])))) return picks;
  const kept = assignment.picks.slice(requests.length);
  const clashing = picks.filter((_, request) => aliases[request]?.some((alias) => kept.includes(alias)));
  return pickBeside(covered, pool, without(requests, new Set(clashing)));
}
