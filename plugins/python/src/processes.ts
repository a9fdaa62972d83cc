import { constants } from 'node:os';
import { CellrigError, type Context, type Process, type Program } from '@cellrig/core';

const WATCH_MS = 50;
/** Keeps a program that ends at once from being restarted in a tight loop. */
const RESPAWN_SECONDS = 1;

/** osmo-gsm-tester's way with processes: one is supervised only once the test has asked for that. */
export class Processes {
  readonly #context: Context;
  readonly #environments = new Map<Process, Record<string, string>>();
  readonly #watched = new Map<Process, NodeJS.Timeout>();

  constructor(context: Context) {
    this.#context = context;
    context.signal.addEventListener('abort', () => this.#watched.forEach((timer) => clearInterval(timer)));
  }

  /** As Python's `returncode`: the exit status, or the negated number of the signal. */
  static status(process: Process): number | undefined {
    const exit = process.exit();
    return exit?.signal ? -constants.signals[exit.signal as NodeJS.Signals] : (exit?.code ?? undefined);
  }

  static signal(process: Process, number: number = constants.signals.SIGTERM): void {
    const [name] = Object.entries(constants.signals).find(([, known]) => known === number) ?? [];
    if (name === undefined) throw new RangeError(`there is no signal ${number}`);
    process.kill(name as NodeJS.Signals);
  }

  create(program: Program): Process {
    const env = { ...program.env };
    const process = this.#context.process({ ...program, env, onExit: 'ignore' });
    this.#environments.set(process, env);
    return process;
  }

  setEnv(process: Process, key: string, value: string): void {
    const env = this.#environments.get(process);
    if (!env) throw new CellrigError('unsupported', `${process.name()} takes its environment from its driver`);
    env[key] = value;
  }

  /** From now on, an end that the test has not asked for fails the test, or starts the program again. */
  watch(process: Process, respawn: boolean): void {
    const check = (): void => {
      if (process.isRunning() || !process.exit()) return;
      if (respawn) process.launch().catch((error: unknown) => this.#context.fail(error));
      else this.#context.fail(prematureEnd(process));
    };
    clearInterval(this.#watched.get(process));
    if (this.#context.signal.aborted) return;
    this.#watched.set(process, setInterval(check, respawn ? RESPAWN_SECONDS * 1000 : WATCH_MS));
  }

  async stop(process: Process): Promise<void> {
    clearInterval(this.#watched.get(process));
    this.#watched.delete(process);
    await process.terminate();
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.#watched.keys()].map((process) => this.stop(process)));
  }
}

export function outputOf(process: Process, which: string, sinceMark?: number): string {
  if (which === 'stdout') return process.getStdout(sinceMark);
  if (which === 'stderr') return process.getStderr(sinceMark);
  throw new RangeError(`the output is "stdout" or "stderr", not "${which}"`);
}

export function lastLines(output: string, count = 10, prefix = ''): string {
  const lines = output === '' ? [] : output.replace(/\n$/, '').split('\n');
  return lines
    .slice(-count)
    .map((line) => prefix + line)
    .join('\n');
}

function prematureEnd(process: Process): CellrigError {
  const headline = `${process.name()} ended prematurely, with status ${String(Processes.status(process))}`;
  return new CellrigError('process-died', [headline, ...process.lastLines()].join('\n  | '));
}
