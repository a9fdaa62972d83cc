/** What the PCU has given the phone in one direction. */
export interface RadioUsage {
  readonly timeslots: number;
  /** The n of CS-n. */
  readonly codingScheme: number;
}

/** Counts the data blocks of one direction, since a rate means little without the channel that it was reached on. */
export class UsageMeter {
  readonly #tallies = new Map<string, { readonly usage: RadioUsage; blocks: number }>();

  count(usage: RadioUsage): void {
    const key = `${usage.timeslots} ${usage.codingScheme}`;
    const tally = this.#tallies.get(key) ?? { usage, blocks: 0 };
    tally.blocks++;
    this.#tallies.set(key, tally);
  }

  /** That in which most blocks have passed. */
  get prevailing(): RadioUsage | undefined {
    return [...this.#tallies.values()].sort((a, b) => b.blocks - a.blocks)[0]?.usage;
  }
}
