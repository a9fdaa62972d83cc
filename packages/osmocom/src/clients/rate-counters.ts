import { CellrigError } from '@cellrig/core';
import type { Ctrl } from './ctrl.js';

type Some<T> = T | readonly T[];

/** Counts by CTRL variable: `{ 'rate_ctr.abs.bsc.0.handover:completed': 1 }`. */
type Counts = RateCounters | Readonly<Record<string, number>>;

const listOf = <T extends string | number>(some: Some<T>): readonly T[] => (typeof some === 'object' ? some : [some]);
const entriesOf = (counts: Counts): [string, number][] =>
  counts instanceof RateCounters ? counts.items() : Object.entries(counts);

function variables(groups: Some<string>, names: Some<string>, instances: Some<number>, kinds: Some<string>): string[] {
  return listOf(kinds).flatMap((kind) =>
    listOf(groups).flatMap((group) =>
      listOf(instances).flatMap((instance) =>
        listOf(names).map((name) => `rate_ctr.${kind}.${group}.${instance}.${name}`),
      ),
    ),
  );
}

/**
 * A set of a daemon's counters, with the values that a test last read or expects. It holds every combination of the
 * groups (`bsc`, `bts`), their instance numbers, the counter names and the kinds (`abs`, `per_sec`).
 */
export class RateCounters {
  /** By how much each counter had moved when `changed()` last found a change. */
  diff: RateCounters | undefined;
  readonly #counts: Map<string, number>;

  constructor(
    instanceNames: Some<string> = [],
    counterNames: Some<string> = [],
    instances: Some<number> = 0,
    kinds: Some<string> = 'abs',
    initVal = 0,
    readonly fromCtrl?: Pick<Ctrl, 'getIntVar'>,
  ) {
    this.#counts = new Map(variables(instanceNames, counterNames, instances, kinds).map((name) => [name, initVal]));
  }

  get(variable: string): number | undefined {
    return this.#counts.get(variable);
  }

  items(): [string, number][] {
    return [...this.#counts];
  }

  inc(
    instanceNames: Some<string>,
    counterNames: Some<string>,
    inc = 1,
    instances: Some<number> = 0,
    kinds: Some<string> = 'abs',
  ): this {
    return this.add(new RateCounters(instanceNames, counterNames, instances, kinds, inc));
  }

  /** Counters that the set lacks join it. */
  add(rateCounters: Counts): this {
    return this.#move(rateCounters, 1);
  }

  subtract(rateCounters: Counts): this {
    return this.#move(rateCounters, -1);
  }

  clear(val = 0): this {
    for (const variable of this.#counts.keys()) this.#counts.set(variable, val);
    return this;
  }

  copy(): RateCounters {
    return new RateCounters([], [], [], [], 0, this.fromCtrl).add(this);
  }

  /** Takes over the daemon's values. */
  async read(): Promise<this> {
    const ctrl = this.fromCtrl;
    if (!ctrl) throw new CellrigError('invalid', 'these rate counters have no daemon to read from: give them its ctrl');
    await Promise.all(this.items().map(async ([name]) => this.#counts.set(name, await ctrl.getIntVar(name))));
    return this;
  }

  /** Whether the daemon's values differ from these, which stay as they are. Sets `diff`. */
  async changed(): Promise<boolean> {
    const moved = (await this.copy().read()).subtract(this);
    this.diff = moved.items().some(([, count]) => count !== 0) ? moved : undefined;
    return this.diff !== undefined;
  }

  /** Rejects unless the daemon's values are these. */
  async verify(): Promise<void> {
    (await this.copy().read()).expect(this);
  }

  /** Throws unless each of the given counters has that value here. */
  expect(expectVals: Counts): void {
    const expected = entriesOf(expectVals);
    const faults = expected
      .filter(([name, count]) => this.get(name) !== count)
      .map(([name, count]) => `\n  ${name} is ${this.get(name) ?? 'not in the set'}, expected ${count}`);
    if (faults.length > 0) {
      throw new CellrigError('state', `${faults.length} of ${expected.length} rate counters differ:${faults.join('')}`);
    }
  }

  str(sep = '\n| ', prefix = '\n| ', vals: Counts = this, skipZeroVals = false): string {
    const shown = entriesOf(vals).filter(([, count]) => count !== 0 || !skipZeroVals);
    const lines = shown.map(([name, count]) => `${name} = ${count}`);
    return prefix + lines.sort().join(sep);
  }

  toString(): string {
    return this.str(', ', '');
  }

  #move(counts: Counts, sign: 1 | -1): this {
    for (const [name, count] of entriesOf(counts)) this.#counts.set(name, (this.get(name) ?? 0) + sign * count);
    return this;
  }
}
