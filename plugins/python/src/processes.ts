import { constants } from 'node:os';
import { CellrigError, codeOf, labClock, type Context, type Process, type Program } from '@cellrig/core';

const WATCH_MS = 50;
/** Keeps a program that ends at once from being restarted in a tight loop. */
const RESPAWN_SECONDS = 1;

/** osmo-gsm-tester's way with processes: one is supervised only once the test has asked for that. */
export class Processes {
  readonly #context: Context;
  readonly #environments = new Map<Process, Record<string, string>>();
  readonly #watched = new Map<Process, NodeJS.Timeout>();
  readonly #timeouts = new Map<Process, number>();
  /** The pid tells a later run from the one that was signalled. */
  readonly #signals = new Map<Process, { readonly number: number; readonly pid: number | undefined }>();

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

  timeoutOf(process: Process): number | undefined {
    return this.#timeouts.get(process);
  }

  setTimeout(process: Process, seconds: number): void {
    if (!(seconds > 0)) throw new RangeError(`a timeout is a number of seconds above 0, not ${seconds}`);
    this.#timeouts.set(process, seconds);
  }

  /** Runs it to its end, or stops it at its timeout. Resolves to its status. */
  async run(process: Process, raiseNonsuccess: boolean): Promise<number | undefined> {
    const timeout = this.timeoutOf(process);
    const ending = process.launchSync(raiseNonsuccess);
    try {
      await (timeout === undefined ? ending : this.#context.until(`${process.name()} ends`, ending, { timeout }));
    } catch (error) {
      if (codeOf(error) === 'timeout') await this.stop(process);
      throw error;
    }
    return Processes.status(process);
  }

  kill(process: Process, number: number = constants.signals.SIGTERM): void {
    Processes.signal(process, number);
    this.#signals.set(process, { number, pid: process.pid() });
  }

  /** The last signal with which the test asked this run of the program to end. */
  lastSignal(process: Process): number | undefined {
    const sent = this.#signals.get(process);
    return sent?.pid === process.pid() ? sent?.number : undefined;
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
    this.#watched.set(process, labClock.setInterval(check, respawn ? RESPAWN_SECONDS * 1000 : WATCH_MS));
  }

  async stop(process: Process): Promise<void> {
    clearInterval(this.#watched.get(process));
    this.#watched.delete(process);
    const wasRunning = process.isRunning();
    await process.terminate();
    if (!wasRunning) return;
    const status = Processes.status(process) ?? 0;
    this.#signals.set(process, { number: status < 0 ? -status : constants.signals.SIGTERM, pid: process.pid() });
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.#watched.keys()].map((process) => this.stop(process)));
  }
}

function prematureEnd(process: Process): CellrigError {
  const headline = `${process.name()} ended prematurely, with status ${String(Processes.status(process))}`;
  return new CellrigError('process-died', [headline, ...process.lastLines()].join('\n  | '));
}
