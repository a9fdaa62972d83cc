import { CellrigError } from '@cellrig/core';

/** Counts the lines of a program's console that stand for events. */
export class LineCounters {
  readonly #counters: ReadonlyMap<string, { readonly pattern: RegExp; count: number }>;

  constructor(patterns: Readonly<Record<string, RegExp>>) {
    this.#counters = new Map(Object.entries(patterns).map(([name, pattern]) => [name, { pattern, count: 0 }]));
  }

  read(line: string): void {
    for (const counter of this.#counters.values()) if (counter.pattern.test(line)) counter.count++;
  }

  get(name: string): number {
    const counter = this.#counters.get(name);
    if (counter) return counter.count;
    throw new CellrigError('unsupported', `no counter "${name}"; there are: ${[...this.#counters.keys()].join(', ')}`);
  }

  all(): Record<string, number> {
    return Object.fromEntries([...this.#counters].map(([name, { count }]) => [name, count]));
  }
}
