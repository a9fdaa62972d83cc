import { createInterface, type Interface } from 'node:readline';
import { CellrigError, type LogLevel } from '@cellrig/core';
import { formatClock, type Activity, type LogRecord, type Operator, type Sink } from '@cellrig/runner/internal';
import { isShown } from '../output.js';
import { liveScreen, paint, plainScreen, type Screen } from './screen.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** A wrapper such as npm passes on the Ctrl-C that we got ourselves. That echo is not the user insisting. */
const ECHO_MS = 500;
const COLOURS = { begin: 'cyan', passed: 'green', failed: 'red', skipped: 'yellow' } as const;

export interface ConsoleOptions {
  readonly logLevel?: LogLevel;
  readonly source?: boolean;
  readonly debug?: boolean;
  /** Say which combination each line comes from. */
  readonly showScope: boolean;
}

/** The terminal, or whatever stands in its place, during a run: lines, progress, prompts and signals. */
export class RunConsole implements Operator {
  readonly #interrupt = new AbortController();
  readonly #hurry = new AbortController();
  readonly interrupt = this.#interrupt.signal;
  readonly hurry = this.#hurry.signal;
  #interruptedAt = 0;
  #input: { readonly reader: Interface; readonly lines: AsyncIterator<string, undefined> } | undefined;

  static async open(options: ConsoleOptions): Promise<RunConsole> {
    const activities = new Set<Activity>();
    const live = process.stdout.isTTY && process.env.TERM !== 'dumb' && !options.debug;
    return new RunConsole(options, activities, live ? await liveScreen(activities) : plainScreen);
  }

  private constructor(
    private readonly options: ConsoleOptions,
    private readonly activities: Set<Activity>,
    private readonly screen: Screen,
  ) {
    for (const signal of SIGNALS) process.on(signal, this.#signalled);
  }

  readonly sink: Sink = (record) => {
    if (isShown(record.level, this.options.logLevel ?? 'log')) this.screen.line(this.#format(record));
  };

  show(activity: Activity): () => void {
    this.activities.add(activity);
    return () => void this.activities.delete(activity);
  }

  async ask(message: string): Promise<string> {
    const resume = this.screen.pause();
    process.stdout.write(process.stdout.isTTY ? message.replace(/(?<=\S)$/, ' ') : `${message}\n`);
    if (!this.#input) {
      const reader = createInterface({ input: process.stdin, terminal: false });
      this.#input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    const { value } = await this.#input.lines.next().finally(resume);
    if (value === undefined)
      throw new CellrigError('invalid', `the test asks "${message}", and there is no input to read`);
    return value;
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.#signalled);
    this.#input?.reader.close();
    this.screen.close();
  }

  readonly #signalled = (signal: NodeJS.Signals): void => {
    const reason = new CellrigError('interrupted', `interrupted by ${signal}`);
    if (!this.interrupt.aborted) {
      this.#interruptedAt = Date.now();
      this.screen.line(`${signal}: stopping the programs and releasing the equipment. Once more kills them at once.`);
      this.#interrupt.abort(reason);
    } else if (Date.now() - this.#interruptedAt > ECHO_MS) {
      this.#hurry.abort(reason);
    }
  };

  #format({ time, level, scope, name, text, milestone }: LogRecord): string {
    const clock = paint('dim', formatClock(time));
    const body = text.replaceAll('\n', '\n    ');
    if (milestone) return `${clock} ${body.replace(/^\S+/, (word) => paint(COLOURS[milestone], word))}`;
    const from = [this.options.showScope && scope && `[${scope}]`, name && `${name}:`].filter(Boolean).join(' ');
    const source = this.options.source ? paint('dim', ` (${callerOfLog()})`) : '';
    return `${clock}   ${from && `${paint('dim', from)} `}${level === 'err' ? paint('red', body) : body}${source}`;
  }
}

/** Sinks are called synchronously, so the stack still shows who logged. */
function callerOfLog(): string {
  const frames = (new Error().stack ?? '').split('\n');
  const caller = frames[frames.findLastIndex((frame) => /at _?Log\.(err|log|dbg) /.test(frame)) + 1] ?? '';
  return /([^/]+\/[^/]+\/[^/]+:\d+):\d+\)?$/.exec(caller)?.[1] ?? 'unknown';
}
