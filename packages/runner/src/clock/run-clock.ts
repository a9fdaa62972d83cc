import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { FastClock, Logger, Trial } from '@cellrig/core';
import { allocatedEntries, boundToRealTime, setPace, type Lab, type Mapping, type Plan } from '@cellrig/core/internal';
import { whyNoPreload } from './executable.js';
import { Gate } from './gate.js';
import { offeredClock, setProgramClock } from './program-clock.js';

const MOST_NAMED = 3;

/**
 * Chooses the clock of each combination. Drivers share this process and its `labClock`, so tests run side by side
 * only at one speed. That also keeps a fast network from taking the processors that real-time equipment needs.
 */
export class RunClock {
  readonly #gate = new Gate<FastClock | undefined>((clock) => {
    setPace(clock);
    setProgramClock(clock);
  });
  readonly #guesses = new Map<Plan, boolean>();

  static async open(lab: Lab, trial: Trial): Promise<RunClock> {
    return new RunClock(lab, offeredClock, await unfitPrograms(trial, offeredClock?.archives ?? []));
  }

  private constructor(
    private readonly lab: Lab,
    readonly offered: FastClock | undefined,
    private readonly unfit: readonly string[],
  ) {}

  /** Whether they would get one clock on an idle lab. */
  agree(plans: readonly Plan[]): boolean {
    if (!this.offered) return true;
    for (const plan of plans)
      if (!this.#guesses.has(plan))
        this.#guesses.set(plan, this.#obstacles(plan, allocatedEntries(this.lab, plan)).length === 0);
    return new Set(plans.map((plan) => this.#guesses.get(plan))).size === 1;
  }

  /** For a combination that holds its equipment. Undefined is real time. */
  choose(plan: Plan, entries: ReadonlyMap<string, readonly Mapping[]>, log: Logger): FastClock | undefined {
    const obstacles = this.offered ? this.#obstacles(plan, entries) : [];
    if (obstacles.length === 0) return this.offered;
    const more = obstacles.length > MOST_NAMED ? ` and ${obstacles.length - MOST_NAMED} more` : '';
    const named = obstacles.slice(0, MOST_NAMED).join(', ');
    log.log(`${plan.combination} runs at speed 1: ${named}${more} cannot follow a faster clock`);
    return undefined;
  }

  /** Waits until no test runs at another speed. */
  at<T>(clock: FastClock | undefined, test: () => Promise<T>): Promise<T> {
    return this.offered ? this.#gate.within(clock, test) : test();
  }

  #obstacles({ config }: Plan, entries: ReadonlyMap<string, readonly Mapping[]>): string[] {
    return [...boundToRealTime(this.lab, entries, config), ...this.unfit];
  }
}

async function unfitPrograms(trial: Trial, archives: readonly string[]): Promise<string[]> {
  const inspect = async (archive: string): Promise<string[]> => {
    const bin = join((await trial.sysroot(archive)).dir, 'bin');
    return readdirSync(bin).flatMap((program) => {
      const why = whyNoPreload(join(bin, program));
      return why === undefined ? [] : `the trial's ${program} (${why})`;
    });
  };
  // What is wrong with an archive is for the test that needs it to report.
  return (await Promise.all(archives.map((archive) => inspect(archive).catch(() => [])))).flat();
}
