import type { Budget } from './budget.js';
import { CpuDemand } from './cpu-demand.js';

const SAMPLE_MS = 20;
/** A program that wants a processor for this share of the time has more to do than it gets done. */
const SATURATED = 0.9;
/** No timer of this process is finer. */
const RESOLUTION_MS = 1;

/** For how long something has been busy without a break, given how long it has been busy in all. */
class Backlog {
  #milliseconds = 0;

  constructor(private busy = 0) {}

  /** `span` is the time since the last call. */
  after(span: number, busy = this.busy): number {
    const more = busy - this.busy;
    this.busy = busy;
    return (this.#milliseconds = more >= SATURATED * span ? this.#milliseconds + more : 0);
  }

  forget(): void {
    this.#milliseconds = 0;
  }
}

const ownBusyTime = (): number => performance.eventLoopUtilization().active;

/**
 * How far a test's network gets behind its clock. Each part of it sleeps when it has done what is due, so it is behind
 * by at most the time since it last slept. The kernel tells that of the programs, and Node tells it of this process.
 */
export class LagMeter {
  /** In the lab's seconds. */
  worst = 0;
  readonly #programs = new Map<number, { readonly demand: CpuDemand; readonly backlog: Backlog }>();
  readonly #own = new Backlog(ownBusyTime());
  #last = performance.now();
  readonly #timer = setInterval(() => this.#sample(), SAMPLE_MS).unref();

  constructor(
    private readonly speed: number,
    private readonly pids: () => readonly number[],
    private readonly budget: Pick<Budget, 'startingSince'>,
  ) {}

  stop(): void {
    clearInterval(this.#timer);
    this.#sample();
    this.#follow([]);
  }

  #sample(): void {
    const now = performance.now();
    const span = now - this.#last;
    const programs = [...this.#programs.values()];
    const delays = [
      span - SAMPLE_MS,
      this.#own.after(span, ownBusyTime()),
      ...programs.map(({ demand, backlog }) => backlog.after(span, demand.read())),
    ];
    // Starting keeps everything busy, and has its deadlines in real time.
    const counts = programs.length > 0 && !this.budget.startingSince(this.#last);
    if (!counts) for (const backlog of [this.#own, ...programs.map((each) => each.backlog)]) backlog.forget();
    const behind = Math.max(RESOLUTION_MS, ...(counts ? delays : []));
    this.worst = Math.max(this.worst, Math.round(behind * this.speed) / 1000);
    this.#last = now;
    this.#follow(this.pids());
  }

  #follow(pids: readonly number[]): void {
    for (const [pid, { demand }] of this.#programs) {
      if (pids.includes(pid)) continue;
      demand.close();
      this.#programs.delete(pid);
    }
    for (const pid of pids.filter((each) => !this.#programs.has(each))) {
      const demand = new CpuDemand(pid);
      this.#programs.set(pid, { demand, backlog: new Backlog(demand.read()) });
    }
  }
}
