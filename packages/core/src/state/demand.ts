import type { Candidates } from '../matching/matching.js';
import { Pool } from './pool.js';
import { contendersIn } from './queue.js';
import { describeOwner, type HeldEntry, type Reservation, type Reservations, type Want } from './reservation.js';
import type { Claim, Lease } from './state-store.js';
import { lackOf, Supply, without, type ByEntry } from './supply.js';
import { describeTrouble } from './trouble.js';
import { aheadOf, fits, turnAfter, type Turn } from './turn.js';

export interface Grant {
  readonly picks: Lease['picks'];
  readonly holds: readonly HeldEntry[];
}

export interface Refusal {
  /** Who has what the claim needs, as a sentence. */
  readonly obstacle: string;
  /** What it needs is offline, so waiting would not help. */
  readonly isFinal?: boolean;
}

const MOST_NAMED = 6;

/** A claim, and what it gets of a lab or why not. */
export class Demand {
  readonly #classes: readonly { pool: Pool; requests: Candidates }[];

  /** `within` is the holds whose equipment it may use. */
  constructor(
    readonly claim: Claim,
    private readonly within?: readonly string[],
  ) {
    this.#classes = Object.entries(claim.classes)
      .filter(([, { requests }]) => requests.length > 0)
      .map(([name, claimed]) => ({ pool: Pool.of(name, claimed), requests: claimed.requests }));
  }

  wants(): Want[] {
    return this.#classes.flatMap(({ pool, requests }) => pool.wantsOf(requests));
  }

  /** A claim whose `id` is not among the reservations stands at the end of the queue. */
  decide(id: string, reservations: Reservations): Grant | Refusal {
    const classes = this.#classes.map(({ pool, requests }) => ({ supply: new Supply(pool, reservations), requests }));
    const lacking = (barred: (supply: Supply) => ByEntry): string[] =>
      classes.flatMap(({ supply, requests }) => describeLack(supply.pool, lackOf(requests, barred(supply))));

    const gone = lacking((supply) => supply.gone(this.within));
    if (gone.length > 0) return { obstacle: abridge(gone), isFinal: true };
    const taken = lacking((supply) => supply.barred(this.within));
    if (taken.length > 0) return { obstacle: abridge(taken) };

    const ahead = aheadOf(id, contendersIn(reservations, this.within));
    const picks = Object.fromEntries(Object.keys(this.claim.classes).map((name) => [name, [] as readonly number[]]));
    for (const { supply, requests } of classes) {
      const { name } = supply.pool;
      const turn = soundestTurn(ahead, supply, without(requests, supply.barred(this.within)));
      if ('behind' in turn) return { obstacle: `${describeOwner(turn.behind)} is ahead in the queue for ${name}` };
      picks[name] = turn.picks;
    }
    return { picks, holds: this.#classes.flatMap(({ pool }) => pool.at(picks[pool.name] ?? [])) };
  }
}

/** Does without each entry that has had trouble, unless that would mean waiting. */
function soundestTurn(ahead: Reservations, supply: Supply, requests: Candidates): Turn {
  let turn = turnAfter(ahead, supply, requests);
  if ('behind' in turn) return turn;
  for (const doubted of supply.lastChoices) {
    const fewer = without(requests, new Set([doubted]));
    const other = fits(fewer) ? turnAfter(ahead, supply, fewer) : undefined;
    if (other && 'picks' in other) [turn, requests] = [other, fewer];
  }
  return turn;
}

function describeLack(pool: Pool, barred: ByEntry | undefined): string[] {
  if (!barred) return [];
  const entriesOf = new Map<Reservation, number[]>();
  for (const [index, holder] of barred) entriesOf.set(holder, [...(entriesOf.get(holder) ?? []), index]);
  if (entriesOf.size === 0) return [`the lab has too few of ${pool.name}`];
  return [...entriesOf].map(([holder, indices]) => {
    const labels = pool.at(indices).map(({ label }) => label);
    const entries = `${pool.name} ${abridge(labels, ', ')}`;
    return holder.trouble
      ? `${entries} is offline: ${describeTrouble(holder)}`
      : `${describeOwner(holder)} holds ${entries}`;
  });
}

function abridge(parts: readonly string[], separator = '; '): string {
  const rest = parts.length - MOST_NAMED;
  return parts.slice(0, MOST_NAMED).join(separator) + (rest > 0 ? ` and ${rest} more` : '');
}
