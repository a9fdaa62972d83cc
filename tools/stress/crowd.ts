import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { seeded, type Random } from './random.js';
import { MARK } from './witness.js';
import type { Orders } from './worker-main.js';

/** One reservation in so many is followed by a kill. */
const KILL_ONE_IN = 8;
const STALL_MS = 60_000;

interface Worker {
  readonly child: ChildProcess;
  isHolding: boolean;
}

/** Keeps a number of workers running, kills some at random, and replaces them. */
export class Crowd {
  reservations = 0;
  kills = 0;
  killsOfHolders = 0;
  refusals = 0;
  /** What workers wrote to stderr, workers that ended by themselves, and a standstill. */
  readonly faults: string[] = [];
  readonly #workers = new Set<Worker>();
  readonly #random: Random;
  #started = 0;
  #isOver = false;
  #onNews = (): void => undefined;

  constructor(
    private readonly script: string,
    private readonly seed: string,
    private readonly ordersFor: (worker: number) => Omit<Orders, 'seed'>,
  ) {
    this.#random = seeded(seed);
  }

  /** Ends by killing all workers at once, whatever they are doing. */
  async run(processes: number, reservations: number): Promise<void> {
    await new Promise<void>((resolve) => {
      const stall = setTimeout(() => this.#fault(`nothing was reserved for ${STALL_MS / 1000} s`), STALL_MS);
      this.#onNews = () => {
        stall.refresh();
        if (this.reservations < reservations && this.faults.length === 0) return;
        this.#onNews = () => undefined;
        clearTimeout(stall);
        resolve();
      };
      for (let count = 0; count < processes; count++) this.#start();
    });
    this.#isOver = true;
    await Promise.all([...this.#workers].map((worker) => this.#kill(worker, false)));
  }

  #start(): void {
    const number = this.#started++;
    const orders: Orders = { ...this.ordersFor(number), seed: `${this.seed}.${number}` };
    const env = { ...process.env, [MARK]: orders.witnessDir };
    const child = spawn(process.execPath, [this.script, JSON.stringify(orders)], { env, detached: true });
    const worker = { child, isHolding: false };
    this.#workers.add(worker);
    child.stderr.on('data', (text: Buffer) => this.#fault(`worker ${number}: ${text.toString()}`));
    child.once('exit', (code) => {
      if (this.#workers.delete(worker)) this.#fault(`worker ${number} ended with status ${String(code)}`);
    });
    createInterface({ input: child.stdout }).on('line', (line) => {
      worker.isHolding = line === 'reserved';
      if (line === 'refused') this.refusals++;
      if (!worker.isHolding) return;
      this.reservations++;
      this.#onNews();
      if (this.#random(KILL_ONE_IN) === 0) void this.#strike(worker);
    });
  }

  /** Hits the new holder or anybody, after a delay that may land in its start, its counter's write or its release. */
  async #strike(holder: Worker): Promise<void> {
    const [anybody, delay, wholeGroup] = [this.#random(3) === 0, this.#random(60), this.#random(2) === 0];
    const place = this.#random(this.#workers.size || 1);
    await sleep(delay);
    const victim = anybody ? [...this.#workers][place] : holder;
    if (this.#isOver || !victim || !this.#workers.has(victim)) return;
    this.kills++;
    if (victim.isHolding) this.killsOfHolders++;
    this.#start();
    await this.#kill(victim, wholeGroup);
  }

  async #kill(worker: Worker, wholeGroup: boolean): Promise<void> {
    const { pid } = worker.child;
    this.#workers.delete(worker);
    if (pid === undefined) return;
    process.kill(wholeGroup ? -pid : pid, 'SIGKILL');
    await once(worker.child, 'exit');
  }

  #fault(text: string): void {
    this.faults.push(text);
    this.#onNews();
  }
}
