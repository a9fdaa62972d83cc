import type { SuiteReport } from '../report/reports.js';
import type { TestResult } from '../report/results.js';

/**
 * The attempts at one test. The reports get the latest as its result, with the earlier ones inside. Reporters hear of a
 * failed one only once it is known whether another follows, since that may get no equipment.
 */
export class Attempts {
  readonly #results: TestResult[] = [];
  #told = 0;

  constructor(
    private readonly report: SuiteReport,
    private retries = 0,
  ) {}

  /** Whether the latest has failed, and is not to be the last. */
  get wantMore(): boolean {
    return this.#results.at(-1)?.status === 'failed' && this.#results.length <= this.retries;
  }

  get count(): number {
    return this.#results.length;
  }

  /** Returns the function that takes the next attempt's result, and any correction of it. */
  begin(): (result: TestResult) => void {
    if (this.#told < this.count) this.#tell(false);
    const slot = this.count;
    return (result) => {
      this.#results[slot] = result;
      if (this.wantMore || slot < this.count - 1) this.report.write(this.#whole());
      else this.#tell(true);
    };
  }

  /** No more will come. */
  close(): void {
    this.retries = 0;
    if (this.#told < this.count) this.#tell(true);
  }

  #tell(final: boolean): void {
    this.report.add(this.#whole(), { final, amended: this.#told === this.count });
    this.#told = this.count;
  }

  #whole(): TestResult {
    const [latest, attempts] = [this.#results.at(-1) as TestResult, this.#results.slice(0, -1)];
    if (attempts.length === 0) return latest;
    return { ...latest, attempts, ...(latest.status === 'passed' && { flaky: true }) };
  }
}
