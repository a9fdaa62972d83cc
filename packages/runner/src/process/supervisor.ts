import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { labClock, type Host, type Process, type Program } from '@cellrig/core';
import type { Lifetime } from '../context/lifetime.js';
import type { Waits } from '../context/waits.js';
import type { Log } from '../log/log.js';
import type { ProcessSpan } from '../report/results.js';
import { freshDirectory, safeName } from '../run/directories.js';

export interface ProcessRun {
  /** Goes before `stdout` and `stderr` when another running program writes those files. */
  readonly prefix: string;
  end(how: Pick<ProcessSpan, 'outcome' | 'died' | 'crashed'>): void;
}

/** Keeps track of the programs of one test. */
export class Supervisor {
  readonly timeline: ProcessSpan[] = [];
  /** A description of each program that crashed while it was being stopped. */
  readonly crashes: string[] = [];
  readonly #processes = new Set<Process>();
  readonly #localPids = new Set<number>();
  readonly #logsInUse = new Set<string>();

  constructor(
    readonly log: Log,
    readonly waits: Waits,
    private readonly lifetime: Lifetime,
    private readonly dir: string,
  ) {}

  /** From its first launch on, a process is stopped with the test. */
  adopt(process: Process): void {
    this.requireOpen();
    // A clean-up may launch it again after its own has run.
    if (!this.#processes.has(process) || this.isOver())
      this.lifetime.defer(() => process.terminate(), `the program ${process.name()}`);
    this.#processes.add(process);
  }

  /** Of the programs that run on this machine now. */
  localPids(): number[] {
    return [...this.#localPids];
  }

  killAll(): void {
    for (const process of this.#processes) process.kill('SIGKILL');
  }

  requireOpen(): void {
    this.lifetime.requireOpen();
  }

  isOver(): boolean {
    return this.lifetime.signal.aborted;
  }

  died(error: unknown): void {
    this.lifetime.fail(error);
  }

  crashed(description: string): void {
    this.crashes.push(description);
    this.log.err(`warning: ${description}`);
  }

  directoryFor({ dir, name }: Program): string {
    if (dir === undefined) return freshDirectory(this.dir, name);
    mkdirSync(dir, { recursive: true });
    return dir;
  }

  began(name: string, host: Host, dir: string, pid = 0): ProcessRun {
    if (host.isLocal) this.#localPids.add(pid);
    const prefix = this.#logsInUse.has(join(dir, 'stdout')) ? `${safeName(name)}-${this.timeline.length}.` : '';
    const logs = [join(dir, `${prefix}stdout`), join(dir, `${prefix}stderr`)] as const;
    this.#logsInUse.add(logs[0]);
    const span = { name, host: host.name, logs, start: labClock.now() };
    const index = this.timeline.push(span) - 1;
    return {
      prefix,
      end: (how) => {
        this.#logsInUse.delete(logs[0]);
        if (host.isLocal) this.#localPids.delete(pid);
        this.timeline[index] = { ...span, end: labClock.now(), ...how };
      },
    };
  }
}
