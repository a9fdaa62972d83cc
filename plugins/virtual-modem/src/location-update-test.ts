import type { Kpis } from '@cellrig/core';

/** How one modem fared. It has `seconds` if it registered, and otherwise `failure`. */
export interface UpdateResult {
  readonly label: string;
  /** From being switched on to being registered. */
  readonly seconds?: number;
  readonly failure?: string;
}

/** A class, so that Python suites read its fields as attributes. Latencies are in seconds. */
export class UpdateStats {
  constructor(
    readonly numAttempted: number,
    readonly numCompleted: number,
    readonly minLatency: number | undefined,
    readonly maxLatency: number | undefined,
  ) {}
}

const PERCENTILES = { min: 0, p50: 50, p90: 90, p95: 95, p99: 99, max: 100 };

/** The outcome of a mass registration. */
export class LocationUpdateTest {
  readonly #results: readonly UpdateResult[];

  /** The driver fills the list as it runs. */
  constructor(results: readonly UpdateResult[]) {
    this.#results = results;
  }

  getResultValues(): UpdateResult[] {
    return [...this.#results];
  }

  getStats(): UpdateStats {
    const latencies = this.#latencies();
    return new UpdateStats(this.#results.length, latencies.length, latencies[0], latencies.at(-1));
  }

  /** Those that registered in less than so many seconds. */
  lusLessThan(acceptableDelay: number): UpdateResult[] {
    return this.#results.filter(({ seconds = Infinity }) => seconds < acceptableDelay);
  }

  /** The counts, and the latency's distribution by nearest rank. */
  kpis(): Kpis {
    const latencies = this.#latencies();
    const distribution = Object.entries(PERCENTILES).flatMap(([name, percent]) => {
      const seconds = latencies[Math.max(0, Math.ceil((percent * latencies.length) / 100) - 1)];
      return seconds === undefined ? [] : [[name, Number(seconds.toFixed(3))] as const];
    });
    return { attempted: this.#results.length, completed: latencies.length, seconds: Object.fromEntries(distribution) };
  }

  #latencies(): number[] {
    return this.#results.flatMap(({ seconds }) => seconds ?? []).sort((a, b) => a - b);
  }
}
