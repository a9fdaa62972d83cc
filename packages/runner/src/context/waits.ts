import { CellrigError, labClock, type Logger, type WaitOptions } from '@cellrig/core';
import { Budget } from '../clock/budget.js';
import type { WaitSpan } from '../report/results.js';
import { abortable, after, withDeadline } from './deadline.js';
import type { Lifetime } from './lifetime.js';

const DEFAULT_SECONDS = 300;
const FIRST_STEP = 0.005;
const LONGEST_STEP = 0.1;
const EXPLAIN_SECONDS = 2;
const SPANS_KEPT = 2000;

export type Truthy<T> = Exclude<T, false | null | undefined>;

/** A wait that ran out, as opposed to a timeout that its condition threw. */
export class WaitTimeout extends CellrigError {
  constructor(
    readonly what: string,
    message: string,
  ) {
    super('timeout', message);
  }
}

interface Pending extends WaitOptions {
  readonly what: string;
}

/** The waits of one test. Each has a name, so that a failure can say what did not happen. */
export class Waits {
  readonly timeline: WaitSpan[] = [];
  readonly budget = new Budget();
  readonly #pending = new Set<Pending>();

  constructor(
    private readonly lifetime: Lifetime,
    private readonly log: Logger,
  ) {}

  /** What the newest wait is for. */
  get latest(): string | undefined {
    return [...this.#pending].at(-1)?.what;
  }

  /** A sentence for each wait that is not over. */
  describePending(): Promise<string[]> {
    return Promise.all([...this.#pending].map(describe));
  }

  async poll<T>(what: string, condition: () => T | Promise<T>, options: WaitOptions = {}): Promise<Truthy<T>> {
    if (typeof condition !== 'function') {
      throw new CellrigError('invalid', 'a wait takes a description and then a function: wait("…", () => …)');
    }
    let over = false;
    const polling = async (): Promise<Truthy<T>> => {
      for (let step = FIRST_STEP; ; step = Math.min(step * 1.3, LONGEST_STEP)) {
        const value = await condition();
        if (value) return value as Truthy<T>;
        await this.#pause(
          options.timestep === undefined ? pollStep(step, options) : inRealTime(options.timestep, options),
        );
        if (over) throw new CellrigError('interrupted', 'the wait is over');
      }
    };
    return this.until(what, polling(), options).finally(() => (over = true));
  }

  async until<T>(what: string, event: Promise<T>, options: WaitOptions = {}): Promise<T> {
    const { timeout = DEFAULT_SECONDS } = options;
    const pending = { ...options, what };
    const start = labClock.now();
    let met = false;
    this.#pending.add(pending);
    const endRealTime = options.realTime ? this.budget.beginRealTime() : undefined;
    this.log.dbg(`waiting for: ${what}`);
    try {
      const value = await withDeadline(
        abortable(event, this.lifetime.current),
        inRealTime(timeout, options),
        async () => {
          throw new WaitTimeout(what, `timed out after ${timeout} s ${await describe(pending)}`);
        },
      );
      met = true;
      return value;
    } finally {
      this.#pending.delete(pending);
      endRealTime?.();
      if (!met || this.timeline.length < SPANS_KEPT) this.timeline.push({ what, start, end: labClock.now(), met });
    }
  }

  sleep(seconds: number): Promise<void> {
    return this.#pause(inRealTime(seconds));
  }

  #pause(seconds: number): Promise<void> {
    let cancel = (): void => undefined;
    return abortable(new Promise<void>((resolve) => (cancel = after(seconds, resolve))), this.lifetime.current).finally(
      cancel,
    );
  }
}

/** On a fast clock a millisecond is added, by which Node's timers may fire early. */
function inRealTime(seconds: number, { realTime = false }: WaitOptions = {}): number {
  const { speed } = labClock;
  return realTime || speed === 1 ? seconds : (Math.ceil((seconds * 1000) / speed) + 1) / 1000;
}

/** A poll costs the same at any speed, so polls must not crowd out the network that they wait for. */
function pollStep(step: number, options: WaitOptions): number {
  return Math.max(inRealTime(step, options), Math.min(step, FIRST_STEP));
}

async function describe({ what, explain }: Pending): Promise<string> {
  const explaining = Promise.resolve()
    .then(explain)
    .catch(() => undefined);
  const reason = await withDeadline(explaining, EXPLAIN_SECONDS, () => undefined);
  return reason ? `waiting for: ${what}\n${reason}` : `waiting for: ${what}`;
}
