import { readFileSync } from 'node:fs';
import type { Budget } from './budget.js';

const SAMPLE_MS = 20;
/** A program that wants a processor for this share of the time has more to do than it gets done. */
const SATURATED = 0.9;

interface Sample {
  /** Milliseconds that it has run or waited to run. */
  readonly wanted: number;
  /** Since when it has not been idle. */
  readonly backlog: number;
}

function wantedBy(pid: number): number | undefined {
  try {
    const [ran = 0, waited = 0] = readFileSync(`/proc/${pid}/schedstat`, 'latin1').split(' ').map(Number);
    return (ran + waited) / 1e6;
  } catch {
    return undefined;
  }
}

/**
 * How far a test's network gets behind its clock. Each part of it sleeps when it has done what is due, so it is behind
 * by at most the time since it last slept. The kernel tells that of the programs, and a timer tells it of this process.
 */
export class LagMeter {
  /** In the lab's seconds. */
  worst = 0;
  #samples = new Map<number, Sample>();
  #last = performance.now();
  #own = { idle: performance.eventLoopUtilization().idle, backlog: 0 };
  readonly #timer = setInterval(() => this.#sample(), SAMPLE_MS).unref();

  constructor(
    private readonly speed: number,
    private readonly pids: () => readonly number[],
    private readonly budget: Pick<Budget, 'startingSince'>,
  ) {}

  stop(): void {
    clearInterval(this.#timer);
    this.#sample();
  }

  #sample(): void {
    const now = performance.now();
    const span = now - this.#last;
    // Starting keeps everything busy, and has its deadlines in real time.
    const counts = this.#samples.size > 0 && !this.budget.startingSince(this.#last);
    const backlogAfter = (before: number, busy: number): number =>
      counts && busy >= SATURATED * span ? before + busy : 0;

    const { idle } = performance.eventLoopUtilization();
    this.#own = { idle, backlog: backlogAfter(this.#own.backlog, span - (idle - this.#own.idle)) };
    const samples = new Map<number, Sample>();
    for (const pid of this.pids()) {
      const [before, wanted] = [this.#samples.get(pid), wantedBy(pid)];
      if (wanted === undefined) continue;
      samples.set(pid, { wanted, backlog: before ? backlogAfter(before.backlog, wanted - before.wanted) : 0 });
    }
    // No timer of this process is finer than a millisecond.
    const late = Math.max(1, counts ? span - SAMPLE_MS : 0);
    const behind = Math.max(late, this.#own.backlog, ...[...samples.values()].map(({ backlog }) => backlog));
    this.worst = Math.max(this.worst, Math.round(behind * this.speed) / 1000);
    [this.#samples, this.#last] = [samples, now];
  }
}
