/** For each request, the indices of the entries that can serve it, ascending. */
export type Candidates = readonly (readonly number[])[];

/** Requests that have fewer entries between them than they need (Hall's condition). */
export interface Shortage {
  readonly requests: readonly number[];
  readonly entries: readonly number[];
}

export type Assignment = { readonly picks: readonly number[] } | { readonly shortage: Shortage };

const NONE = -1;

/**
 * Gives each request an entry of its own. Of all ways to do so it picks the first in pool order: the first request
 * takes the earliest entry that leaves all the others servable, then the second, and so on.
 *
 * Any complete matching is found first. Then each request in turn moves to the earliest entry whose holder can make
 * way. Both steps search alternating paths, so the whole takes O(requests × edges).
 */
export function assign(candidates: Candidates): Assignment {
  const matching = new Matching(candidates);
  for (const request of candidates.keys()) {
    if (!matching.add(request)) return { shortage: matching.shortage(request) };
  }
  for (const request of candidates.keys()) matching.settle(request);
  return { picks: [...matching.entryOf] };
}

/** Requests that are alike share one, so that a search goes through their entries once. */
interface Choices {
  readonly entries: Int32Array;
  /** The search that last went through them. */
  triedIn: number;
}

const choicesOf = (entries: readonly number[]): Choices => ({ entries: Int32Array.from(entries), triedIn: 0 });

class Matching {
  readonly entryOf: Int32Array;
  readonly #choices: readonly Choices[];
  readonly #holderOf: Int32Array;
  /** The search that last reached each entry. A settled entry counts as reached by all searches to come. */
  readonly #reachedIn: Float64Array;
  readonly #reachedFrom: Int32Array;
  #search = 0;

  constructor(candidates: Candidates) {
    const entries = candidates.reduce((most, list) => Math.max(most, (list.at(-1) ?? NONE) + 1), 0);
    // The others can take at most n - 1 entries, so no request ever needs more than its first n candidates.
    const shared = new Map([...new Set(candidates)].map((list) => [list, choicesOf(list.slice(0, candidates.length))]));
    this.#choices = candidates.flatMap((list) => shared.get(list) ?? []);
    this.entryOf = new Int32Array(candidates.length).fill(NONE);
    this.#holderOf = new Int32Array(entries).fill(NONE);
    this.#reachedIn = new Float64Array(entries);
    this.#reachedFrom = new Int32Array(entries);
  }

  add(request: number): boolean {
    this.#search++;
    return this.#augment(request, this.#choices[request]);
  }

  /** Moves a request to the earliest entry that it can have, for good. */
  settle(request: number): void {
    this.#search++;
    this.#holderOf[this.#entry(request)] = NONE;
    this.entryOf[request] = NONE;
    // What one candidate's search reached in vain is no use to the next either, so all share one search.
    for (const entry of this.#choices[request]?.entries ?? []) {
      if ((this.#reachedIn[entry] ?? 0) < this.#search && this.#augment(request, choicesOf([entry]))) break;
    }
    this.#reachedIn[this.#entry(request)] = Infinity;
  }

  /** After `add` has failed: the entries that its search reached, and the requests that compete for them. */
  shortage(request: number): Shortage {
    const entries = [...this.#reachedIn.keys()].filter((entry) => this.#reachedIn[entry] === this.#search);
    const holders = entries.map((entry) => this.#holderOf[entry] ?? NONE);
    return { requests: [...holders, request].sort((a, b) => a - b), entries };
  }

  #entry(request: number): number {
    return this.entryOf[request] ?? NONE;
  }

  /** Breadth first from `start` to a free entry; each request on the way then moves one step along. */
  #augment(start: number, firstSteps: Choices | undefined): boolean {
    const reachedIn = this.#reachedIn;
    const search = this.#search;
    const queue = [start];
    for (const request of queue) {
      const choices = request === start ? firstSteps : this.#choices[request];
      if (!choices || choices.triedIn === search) continue;
      choices.triedIn = search;
      for (const entry of choices.entries) {
        if ((reachedIn[entry] ?? 0) >= search) continue;
        reachedIn[entry] = search;
        this.#reachedFrom[entry] = request;
        const holder = this.#holderOf[entry] ?? NONE;
        if (holder === NONE) {
          this.#shiftInto(entry);
          return true;
        }
        queue.push(holder);
      }
    }
    return false;
  }

  #shiftInto(free: number): void {
    for (let entry = free; entry !== NONE;) {
      const request = this.#reachedFrom[entry] ?? NONE;
      const vacated = this.#entry(request);
      this.entryOf[request] = entry;
      this.#holderOf[entry] = request;
      entry = vacated;
    }
  }
}
